using EvtCluster.Extremes.Adversaries.Simulation;
using EvtCluster.Extremes.Dependence;
using EvtCluster.Extremes.Margins;
using EvtCluster.Extremes.Numerics;
using MathNet.Numerics.RootFinding;

namespace EvtCluster.Extremes.Adversaries;

/// <summary>
/// E‖X̃ - X‖₁ between two sets of atoms that share their shocks, in closed form. |X̃ - X| = 2 max(X̃, X) - X̃ - X, and
/// each of the three is a GEV variable: the maximum has the atoms max(ã, a). A column of sum c has the nominal mean
/// plus σΓ(1 - ξ)(c^ξ - 1)/ξ.
/// </summary>
internal static class TransportCost
{
    private const int CheckDraws = 1 << 15;

    /// <summary>σΓ(1 - ξ): what the first unit of mass added to a column costs.</summary>
    public static double Price(Gev margin) => margin.Scale * Math.Exp(margin.Shape * Gev.LogGammaSlope(margin.Shape));

    public static double Of(JointModel nominal, ReadOnlySpan<double> atoms) => new Move(nominal, atoms).Cost(1);

    /// <summary>
    /// The atoms, drawn back along the straight line to the nominal ones just far enough for the budget to hold.
    /// </summary>
    public static double[] WithinBudget(JointModel nominal, double[] atoms, double delta)
    {
        var move = new Move(nominal, atoms);
        if (move.Cost(1) <= delta)
        {
            return atoms;
        }

        // On the log scale, since a column's sum can be astronomically large.
        const double LeastLog = -800;
        Bisection.TryFindRoot(
            log => Math.Min(move.Cost(Math.Exp(log)) / delta, 2) - 1, LeastLog, 0, 1e-12, 100, out var root);
        for (var slack = 1e-12; ; slack *= 8)
        {
            var fraction = slack < 1 ? Math.Exp(root) * (1 - slack) : 0;
            var drawnBack = nominal.Atoms.ToArray();
            for (var i = 0; i < atoms.Length; i++)
            {
                drawnBack[i] += fraction * (atoms[i] - drawnBack[i]);
            }

            if (fraction == 0 || Of(nominal, drawnBack) <= delta)
            {
                return drawnBack;
            }
        }
    }

    /// <summary>The same cost by simulation, which shares no formula with <see cref="Of"/>.</summary>
    public static (double Mean, double StandardError) Simulate(
        JointModel nominal,
        ReadOnlySpan<double> atoms,
        ImportanceProposal proposal,
        int seed,
        CancellationToken cancellation)
    {
        var (before, after) = (LossTile.Of(nominal.Margins, nominal.Atoms), LossTile.Of(nominal.Margins, atoms));
        var draws = new ShockDraws(nominal.AtomCount, proposal, seed, DrawStream.CostCheck);
        var mean = default(ControlledMean);
        var distances = new double[Lanes.PerTile];
        for (var done = 0; done < CheckDraws; done += Lanes.PerTile)
        {
            cancellation.ThrowIfCancellationRequested();
            draws.Next();
            before.Run(draws);
            after.Run(draws);
            Measure(before, after, distances);
            for (var lane = 0; lane < Lanes.PerTile; lane++)
            {
                var weight = draws.Weights.Scalars()[lane];
                mean.Add(weight * distances[lane] / after.Unit, weight - 1);
            }
        }

        var (cost, error) = mean.Result();
        return (after.Unit * cost, after.Unit * error);
    }

    private static void Measure(LossTile before, LossTile after, double[] distances)
    {
        Array.Clear(distances);
        ReadOnlySpan<float> from = before.Standard.Scalars(), to = after.Standard.Scalars();
        for (var k = 0; k < before.Margins.Count; k++)
        {
            var (old, moved) = (before.Margins[k], after.Margins[k]);
            for (int lane = 0, i = k * Lanes.PerTile; lane < Lanes.PerTile; lane++, i++)
            {
                distances[
                    lane] += Math.Abs(moved.Location - old.Location + (moved.Scale * to[i]) - (old.Scale * from[i]));
            }
        }
    }

    /// <summary>The mass added to each column and taken from it.</summary>
    private sealed class Move
    {
        private readonly IReadOnlyList<Gev> margins;
        private readonly double[] added, removed;

        public Move(JointModel nominal, ReadOnlySpan<double> atoms)
        {
            (margins, added, removed) = (nominal.Margins, new double[nominal.Dimension], new double[nominal.Dimension]);
            var start = nominal.Atoms;
            for (var i = 0; i < atoms.Length; i++)
            {
                (atoms[i] > start[i] ? added : removed)[i % added.Length] += Math.Abs(atoms[i] - start[i]);
            }
        }

        public double Cost(double fraction) => margins.Select((margin, k) =>
            Price(margin) * ((2 * Growth(margin, fraction * added[k]))
                - Growth(margin, fraction * (added[k] - removed[k])))).Sum();

        private static double Growth(Gev margin, double mass) =>
            Precise.ScaledExpm1(margin.Shape, Precise.Log1p(Math.Max(mass, -1)));
    }
}
