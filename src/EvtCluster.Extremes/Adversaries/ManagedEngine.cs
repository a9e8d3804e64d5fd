using EvtCluster.Extremes.Adversaries.Ascent;
using EvtCluster.Extremes.Adversaries.Simulation;
using EvtCluster.Extremes.Dependence;

namespace EvtCluster.Extremes.Adversaries;

/// <summary>
/// Trains the atoms with hand-derived gradients, on one thread. Every step's model lies within the budget.
/// </summary>
public sealed class ManagedEngine : IAdversaryEngine
{
    private const int Steps = 100;
    private const int StepsPerReport = 5;
    private const int BatchSize = 4096;

    /// <inheritdoc/>
    public TrainedAdversary Train(
        JointModel model, StressRequest request, IProgress<double>? progress, CancellationToken cancellation)
    {
        if (request.OnGenerator)
        {
            throw new InputException(
                "The managed engine trains atoms only. Use `engine=torch`, or drop `on-generator`.");
        }

        var level = Level.Of(request.Level);
        var (fixedMargins, seedMass) =
            (request.Adversary == Adversary.FixedMargins, Math.Min(level.Tail, 0.1) / model.AtomCount);
        ColumnAscent[] columns =
        [
            .. AtomColumns.Split(model.Atoms, model.Dimension)
                .Zip(model.Margins, (column, margin) => new ColumnAscent(margin, column, fixedMargins, seedMass)),
        ];
        double[][] atoms = [.. columns.Select(column => column.Atoms)];
        double[] budgets = [.. model.Margins.Select(TransportCost.Price)];
        Spend(columns, budgets, request.Delta);

        var tile = new LossTile(model.AtomCount, model.Dimension, tracksWinners: true);
        var draws = new ShockDraws(
            model.AtomCount,
            new ImportanceProposal(model.Margins, model.Atoms, level),
            request.Seed,
            DrawStream.Training);
        var gradient = new ShortfallGradient(model.AtomCount, model.Dimension, BatchSize);
        tile.Set(model.Margins, atoms);
        gradient.Batch.Fill(tile, draws, cancellation);
        var valueAtRisk = gradient.Batch.ValueAtRisk(level);

        // Near complete dependence the ES has a sharp ridge, and fixed margins come close to it: long steps would
        // zigzag across.
        var (scoreStep, budgetStep) = fixedMargins ? (0.2, 0.1) : (0.35, 0.7);
        List<TrainingPoint> curve = [];
        for (var step = 1; step <= Steps; step++)
        {
            cancellation.ThrowIfCancellationRequested();
            tile.Set(model.Margins, atoms);

            // The last batch's VaR marks the tail, so that a batch is read once and never stored.
            gradient.Measure(tile, draws, valueAtRisk);
            valueAtRisk = gradient.Batch.ValueAtRisk(level);
            var decay = (Steps + 1.0 - step) / Steps;
            for (var k = 0; k < columns.Length && gradient.TailDraws > 0; k++)
            {
                columns[
                    k].Learn(gradient.Wins[k], level.Tail / gradient.TailWeight, gradient.TailDraws, decay * scoreStep);
            }

            var yield = Reallocate(columns, budgets, decay * budgetStep);
            Spend(columns, budgets, request.Delta);
            if (step % StepsPerReport == 0)
            {
                var (joined, value) =
                    (AtomColumns.Join(atoms), tile.InLossUnits(gradient.Batch.Shortfall(level, valueAtRisk)));
                draws.Proposal = new ImportanceProposal(model.Margins, joined, level);
                curve.Add(
                    new TrainingPoint(step, value, TransportCost.Of(model, joined), Math.Max(yield, 0) / level.Tail));
                progress?.Report((double)step / Steps);
            }
        }

        var diagnostics =
            new TrainingDiagnostics { Engine = "managed", Multiplier = curve[^1].Multiplier, Curve = curve };
        return new TrainedAdversary(AtomColumns.Join(atoms), diagnostics);
    }

    /// <summary>Shifts budget toward the columns where it yields most, and returns the mean yield.</summary>
    private static double Reallocate(ColumnAscent[] columns, double[] budgets, double stepSize)
    {
        var mean = columns.Zip(budgets, (column, budget) => budget * column.Yield).Sum();
        var size = columns.Zip(budgets, (column, budget) => budget * Math.Abs(column.Yield)).Sum();
        for (var k = 0; k < columns.Length && size > 0; k++)
        {
            budgets[k] *= Math.Exp(stepSize * Math.Clamp((columns[k].Yield - mean) / size, -1, 1));
        }

        return mean;
    }

    private static void Spend(ColumnAscent[] columns, double[] budgets, double delta)
    {
        var total = budgets.Sum();
        for (var k = 0; k < columns.Length; k++)
        {
            budgets[k] /= total;
            columns[k].Spend(delta * budgets[k]);
        }
    }
}
