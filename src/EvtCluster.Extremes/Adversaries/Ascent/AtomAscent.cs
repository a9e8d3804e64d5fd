using EvtCluster.Extremes.Adversaries.Simulation;
using EvtCluster.Extremes.Margins;

namespace EvtCluster.Extremes.Adversaries.Ascent;

/// <summary>One search for the worst atoms. Every step's model lies within the budget.</summary>
internal sealed class AtomAscent
{
    private const int Reports = 20;

    // A large book's gradient sums over more positions, and its search ends about as high with half the draws.
    private const int MostPositionsOfSmallBook = 100;

    private readonly IReadOnlyList<Gev> margins;
    private readonly AtomTable nominal;
    private readonly StressRequest request;
    private readonly Level level;
    private readonly ColumnAscent[] columns;

    // Each column's share of the budget.
    private readonly double[] budgets;

    public AtomAscent(IReadOnlyList<Gev> margins, AtomTable nominal, StressRequest request)
    {
        (this.margins, this.nominal, this.request, level) = (margins, nominal, request, Level.Of(request.Level));
        Atoms = nominal.Map((_, _) => 0);
        var seedMass = Math.Min(level.Tail, 0.1) / nominal.Shared;
        columns =
        [
            .. margins.Select((margin, k) => new ColumnAscent(
                margin, nominal.Columns[k], Atoms.Columns[k], nominal.Height(k), HasFixedMargins, seedMass)),
        ];
        budgets = [.. margins.Select(TransportCost.Price)];
        Spend(request.Delta);
    }

    /// <summary>The worst atoms so far. They change in place.</summary>
    public AtomTable Atoms { get; }

    private bool HasFixedMargins => request.Adversary == Adversary.FixedMargins;

    /// <summary>Takes all the steps, and returns the training curve.</summary>
    public List<TrainingPoint> Maximise(IProgress<double>? progress, CancellationToken cancellation)
    {
        // With a large budget, the max-stable adversary needs all its steps to settle on a few atoms.
        var isLarge = nominal.Dimension > MostPositionsOfSmallBook;
        var (steps, batchSize) = (isLarge && HasFixedMargins ? 20 : 40, isLarge ? 2048 : 4096);
        var tile = new LossTile(margins, Atoms, tracksWinners: true);
        var draws = new ShockDraws(new ImportanceProposal(margins, nominal, level), request.Seed, DrawStream.Training);
        var gradient = new ShortfallGradient(nominal, batchSize);
        gradient.Batch.Fill(tile, draws, cancellation);
        var valueAtRisk = gradient.Batch.ValueAtRisk(level);
        List<TrainingPoint> curve = [];
        for (var step = 1; step <= steps; step++)
        {
            cancellation.ThrowIfCancellationRequested();
            tile.Set(Atoms);

            // The last batch's VaR marks the tail, so that a batch is read once and never stored.
            gradient.Measure(tile, draws, valueAtRisk);
            valueAtRisk = gradient.Batch.ValueAtRisk(level);
            var yield = Step(gradient, decay: (steps + 1.0 - step) / steps);
            if (step % (steps / Reports) == 0)
            {
                var value = tile.InLossUnits(valueAtRisk + (gradient.Batch.MeanExcess(valueAtRisk) / level.Tail));
                var cost = TransportCost.Of(margins, nominal, Atoms);
                curve.Add(new TrainingPoint(step, value, cost, Math.Max(yield, 0) / level.Tail));
                draws.Proposal = new ImportanceProposal(margins, Atoms, level);
                progress?.Report((double)step / steps);
            }
        }

        return curve;
    }

    /// <summary>
    /// Moves the atoms the way that was learnt, just as far as another budget pays for once the positions are resized.
    /// </summary>
    public void Respend(double delta, IReadOnlyList<double> sizes) =>
        Spend(delta / budgets.Zip(sizes, (share, size) => share * size).Sum());

    /// <summary>Returns the budget's mean yield.</summary>
    private double Step(ShortfallGradient gradient, double decay)
    {
        // Near complete dependence the ES has a sharp ridge, and fixed margins come close to it: long steps would
        // zigzag.
        var (scoreStep, budgetStep) = HasFixedMargins ? (0.5, 0.2) : (0.85, 1.4);
        var probabilityPerWeight = (float)(level.Tail / gradient.TailWeight);
        for (var k = 0; k < columns.Length && gradient.TailDraws > 0; k++)
        {
            columns[k].Learn(gradient.Wins[k], probabilityPerWeight, gradient.TailDraws, (float)(decay * scoreStep));
        }

        // Budget shifts toward the columns where it yields most.
        var mean = columns.Zip(budgets, (column, budget) => budget * column.Yield).Sum();
        var size = columns.Zip(budgets, (column, budget) => budget * Math.Abs(column.Yield)).Sum();
        for (var k = 0; k < columns.Length && size > 0; k++)
        {
            budgets[k] *= Math.Exp(decay * budgetStep * Math.Clamp((columns[k].Yield - mean) / size, -1, 1));
        }

        Spend(request.Delta);
        return mean;
    }

    private void Spend(double delta)
    {
        var total = budgets.Sum();
        for (var k = 0; k < columns.Length; k++)
        {
            budgets[k] /= total;
            columns[k].Spend(delta * budgets[k]);
        }
    }
}
