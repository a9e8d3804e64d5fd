using System.Numerics.Tensors;
using EvtCluster.Extremes;
using EvtCluster.Extremes.Adversaries;

namespace EvtCluster.Experiments.Joint;

/// <summary>
/// Two long positions and a short one, whose shocks are half a common factor and half their own. The state is their
/// variances, which are 1 on average.
/// </summary>
/// <param name="Degrees">Of the shocks' Student t law; above 2.</param>
internal sealed record SimulatedBook(int Degrees, bool IsGarch)
{
    private const int BlockRows = 5;
    private const double ShockWeight = 0.08, Persistence = 0.9;

    private static readonly double[] Exposures = [1, 2, -1];

    public static double[] Calm() => Array.ConvertAll(Exposures, _ => 1.0);

    /// <summary>Some days' losses. The variances are carried forward in place.</summary>
    public PositionLosses Losses(double[] variances, int days, SeededRandom random)
    {
        double[][] rows = [.. Enumerable.Range(0, days).Select(_ => Day(variances, random))];
        return new PositionLosses(
            Exposures.Select((_, k) => $"p{k + 1}"),
            Exposures.Select((_, k) => new LossSeries(rows.Select(row => row[k]))));
    }

    /// <summary>The ES of the next block's stress loss, by plain simulation.</summary>
    public double Shortfall(double[] variances, Level level, int blocks, SeededRandom random)
    {
        double Block()
        {
            var state = variances.ToArray();
            var worst = Day(state, random);
            for (var day = 1; day < BlockRows; day++)
            {
                TensorPrimitives.Max<double>(worst, Day(state, random), worst);
            }

            return worst.Sum();
        }

        return StressLoss.Empirical([.. Enumerable.Range(0, blocks).Select(_ => Block())], level);
    }

    private double[] Day(double[] variances, SeededRandom random)
    {
        var (factor, losses) = (Shock(random), new double[Exposures.Length]);
        for (var k = 0; k < losses.Length; k++)
        {
            var move = Math.Sqrt(variances[k] / 2) * (factor + Shock(random));
            var next = 1 - ShockWeight - Persistence + (ShockWeight * move * move) + (Persistence * variances[k]);
            (losses[k], variances[k]) = (Exposures[k] * move, IsGarch ? next : 1);
        }

        return losses;
    }

    // Bailey's polar method, scaled to a variance of 1.
    private double Shock(SeededRandom random) =>
        double.CosPi(2 * random.NextUniform())
        * Math.Sqrt((Degrees - 2) * (Math.Pow(random.NextUniform(), -2.0 / Degrees) - 1));
}
