using EvtCluster.Extremes.Adversaries;
using EvtCluster.Extremes.Margins;
using EvtCluster.Extremes.Numerics;

namespace EvtCluster.Extremes.Backtesting;

/// <summary>The empirical ES of the stress loss on blocks that a model did not see, in loss units.</summary>
/// <param name="Blocks">The number of blocks held out.</param>
/// <param name="ExpectedShortfall">Their empirical ES.</param>
/// <param name="UpperBound">Its one-sided upper confidence bound.</param>
public sealed record HeldOutShortfall(int Blocks, double ExpectedShortfall, double UpperBound)
{
    /// <summary>The fewest blocks beyond the VaR that a bound is tried on.</summary>
    internal const int FewestInTail = 5;

    private const int Resamples = 999;
    private const long Stream = 0xB007;

    // A few hundred blocks cannot rule out a tail this heavy, and market losses often have one.
    private const double AssumedShape = 0.25;

    /// <summary>
    /// The bound is the higher of two. A bootstrap sees the record's own wild blocks and clusters, but falls short just
    /// when the record happens to be mild. A heavy-tailed law says how mild a record can be by chance.
    /// </summary>
    internal static HeldOutShortfall Of(
        double[] losses, Level level, double confidence, int seed, CancellationToken cancellation)
    {
        var (random, shortfall) = (new SeededRandom(seed, Stream), StressLoss.Empirical(losses, level));
        var margin = Math.Max(
            BootstrapMargin(losses, level, confidence, random, cancellation),
            HeavyTailMargin(losses, level, confidence, random, cancellation));
        return new HeldOutShortfall(losses.Length, shortfall, shortfall + Math.Max(0, margin));
    }

    // Studentised, since an ES from a few large values is skewed. It resamples runs of neighbouring blocks, as long as
    // the cube root of their number, since bad blocks come together.
    private static double BootstrapMargin(
        double[] losses, Level level, double confidence, SeededRandom random, CancellationToken cancellation)
    {
        var (run, resample) = ((int)Math.Ceiling(Math.Cbrt(losses.Length)), new double[losses.Length]);
        var (shortfall, error) = Estimate(losses, level, run);
        double Pivot()
        {
            for (int i = 0, next = 0; i < resample.Length; i++)
            {
                next = i % run == 0 ? random.NextIndex(losses.Length) : (next + 1) % losses.Length;
                resample[i] = losses[next];
            }

            var (again, itsError) = Estimate(resample, level, run);
            return (shortfall - again) / (itsError > 0 ? itsError : error);
        }

        return error > 0 ? error * Quantile(Pivot, confidence, cancellation) : 0;
    }

    // For a GEV law of known shape, (true ES - empirical ES) / (empirical ES - location) has a law that depends on
    // neither the location nor the scale. The location is the quantile at 1/e, which the record gives closely.
    private static double HeavyTailMargin(
        double[] losses, Level level, double confidence, SeededRandom random, CancellationToken cancellation)
    {
        var (truth, inTail) = (Gev.StandardShortfall(AssumedShape, Gev.Rate(level)), level.Tail * losses.Length);
        double Pivot()
        {
            // The largest values come from the smallest exponentials, whose spacings are exponential too.
            double arrival = 0, shortfall = 0;
            for (var rank = 0; rank < inTail; rank++)
            {
                arrival += random.NextExponential() / (losses.Length - rank);
                var value = Precise.ScaledExpm1(AssumedShape, -Math.Log(arrival));
                shortfall += value * Math.Min(inTail - rank, 1) / inTail;
            }

            return (truth / Math.Max(shortfall, 1e-3 * truth)) - 1;
        }

        var location = losses.Order().ElementAt((int)(losses.Length / Math.E));
        return (StressLoss.Empirical(losses, level) - location) * Quantile(Pivot, confidence, cancellation);
    }

    private static double Quantile(Func<double> draw, double confidence, CancellationToken cancellation)
    {
        var draws = new double[Resamples];
        for (var i = 0; i < Resamples; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            draws[i] = draw();
        }

        Array.Sort(draws);
        return draws[Math.Min(Resamples, (int)Math.Round(confidence * (Resamples + 1))) - 1];
    }

    // ES is VaR plus the mean excess over the tail probability, so its error is that of a mean over whole runs.
    private static (double Shortfall, double Error) Estimate(double[] losses, Level level, int run)
    {
        var valueAtRisk = LossLaw.Empirical(losses).ValueAtRisk(level);
        var excess = losses.Sum(loss => Math.Max(0, loss - valueAtRisk)) / losses.Length;
        double squares = 0, sum = 0;
        for (var i = 0; i < losses.Length; i++)
        {
            sum += Math.Max(0, losses[i] - valueAtRisk) - excess;
            if ((i + 1) % run == 0 || i + 1 == losses.Length)
            {
                (squares, sum) = (squares + (sum * sum), 0);
            }
        }

        return (valueAtRisk + (excess / level.Tail), Math.Sqrt(squares) / (losses.Length * level.Tail));
    }
}
