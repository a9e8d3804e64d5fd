using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using EvtCluster.Extremes.Adversaries.Simulation;
using EvtCluster.Extremes.Margins;
using EvtCluster.Extremes.Numerics;
using MathNet.Numerics.RootFinding;

namespace EvtCluster.Extremes.Adversaries;

/// <summary>
/// E‖X̃ - X‖₁ between two tables of atoms that share their layout and shocks, in closed form. |X̃ - X| is
/// 2 max(X̃, X) - X̃ - X, and each of the three is a GEV variable: the maximum has the atoms max(ã, a). A column of sum
/// c has the nominal mean plus σΓ(1 - ξ)(c^ξ - 1)/ξ.
/// </summary>
internal static class TransportCost
{
    /// <summary>σΓ(1 - ξ): what the first unit of mass added to a column costs.</summary>
    public static double Price(Gev margin) => margin.Scale * Math.Exp(margin.Shape * Gev.LogGammaSlope(margin.Shape));

    /// <summary>What adding this mass to a column costs, in units of its <see cref="Price"/>.</summary>
    public static double Growth(double shape, double mass) =>
        Precise.ScaledExpm1(shape, Precise.Log1p(Math.Max(mass, -1)));

    public static double Of(IReadOnlyList<Gev> margins, AtomTable nominal, AtomTable atoms) =>
        new Move(margins, nominal, atoms).Cost(1);

    /// <summary>
    /// The atoms, drawn back along the line to the nominal ones just far enough for the budget to hold.
    /// </summary>
    public static AtomTable WithinBudget(IReadOnlyList<Gev> margins, AtomTable nominal, AtomTable atoms, double delta)
    {
        var move = new Move(margins, nominal, atoms);
        if (move.Cost(1) <= delta)
        {
            return atoms;
        }

        // On the log scale, since a column's sum can be astronomically large.
        const double LeastLog = -800;
        double Overspend(double log) => Math.Min(move.Cost(Math.Exp(log)) / delta, 2) - 1;
        Bisection.TryFindRoot(Overspend, LeastLog, 0, 1e-12, 100, out var root);
        for (var slack = 1e-12; ; slack *= 8)
        {
            var fraction = slack < 1 ? Math.Exp(root) * (1 - slack) : 0;
            var drawnBack = nominal.Map((k, place) =>
                nominal.Columns[k][place] + (fraction * (atoms.Columns[k][place] - nominal.Columns[k][place])));
            if (fraction == 0 || Of(margins, nominal, drawnBack) <= delta)
            {
                return drawnBack;
            }
        }
    }

    /// <summary>The same cost by simulation, which shares no formula with <see cref="Of"/>.</summary>
    public static (double Mean, double StandardError) Simulate(
        IReadOnlyList<Gev> margins,
        AtomTable nominal,
        AtomTable atoms,
        ShockDraws draws,
        CancellationToken cancellation)
    {
        var (before, after) = (new LossTile(margins, nominal), new LossTile(margins, atoms));
        float Shift(Gev old, Gev moved) => (float)((moved.Location - old.Location) / after.Unit);
        float[] shifts = [.. before.Margins.Zip(after.Margins, Shift)];
        var mean = default(ControlledMean);
        for (var left = ShortfallEstimator.DrawCount(nominal) / 8; left > 0; left -= Tile.Draws)
        {
            cancellation.ThrowIfCancellationRequested();
            draws.Next();
            before.Run(draws);
            after.Run(draws);
            for (var half = 0; half < Tile.Vectors; half++)
            {
                AddDistances(ref mean, Distances(before, after, shifts, half), draws.Weights[half]);
            }
        }

        var (cost, error) = mean.Result();
        return (after.Unit * cost, after.Unit * error);
    }

    [MethodImpl(VectorLoop.Compiled)]
    private static void AddDistances(ref ControlledMean mean, Vector512<float> distances, Vector512<float> weights)
    {
        for (var lane = 0; lane < VectorLanes.Width; lane++)
        {
            mean.Add((double)weights[lane] * distances[lane], weights[lane] - 1);
        }
    }

    // In the units of the moved model.
    [MethodImpl(VectorLoop.Compiled)]
    private static Vector512<float> Distances(LossTile before, LossTile after, float[] shifts, int half)
    {
        var (sum, ratio) = (Vector512<float>.Zero, (float)(before.Unit / after.Unit));
        for (int k = 0, i = half; k < shifts.Length; k++, i += Tile.Vectors)
        {
            var change = (after.Standard[i] * after.Shares[k]) - (before.Standard[i] * (ratio * before.Shares[k]));
            sum += Vector512.Abs(change + Vector512.Create(shifts[k]));
        }

        return sum;
    }

    /// <summary>The mass added to each column and taken from it.</summary>
    private sealed class Move
    {
        private readonly IReadOnlyList<Gev> margins;
        private readonly double[] prices, added, removed;

        [MethodImpl(VectorLoop.Compiled)]
        public Move(IReadOnlyList<Gev> margins, AtomTable nominal, AtomTable atoms)
        {
            (this.margins, prices) = (margins, [.. margins.Select(Price)]);
            (added, removed) = (new double[margins.Count], new double[margins.Count]);
            for (var k = 0; k < added.Length; k++)
            {
                Span<Vector512<double>> from = nominal.Columns[k].Vectors(), to = atoms.Columns[k].Vectors();
                Vector512<double> rises = default, falls = default;
                for (var i = 0; i < from.Length; i++)
                {
                    rises += Vector512.MaxNative(to[i] - from[i], Vector512<double>.Zero);
                    falls += Vector512.MaxNative(from[i] - to[i], Vector512<double>.Zero);
                }

                (added[k], removed[k]) = (Vector512.Sum(rises), Vector512.Sum(falls));
            }
        }

        public double Cost(double fraction) => margins.Select((margin, k) =>
        {
            var upward = Growth(margin.Shape, fraction * added[k]);
            var net = Growth(margin.Shape, fraction * (added[k] - removed[k]));
            return prices[k] * ((2 * upward) - net);
        }).Sum();
    }
}
