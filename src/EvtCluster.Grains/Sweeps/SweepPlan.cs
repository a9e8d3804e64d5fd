using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Extremes.Adversaries;
using EvtCluster.Extremes.Margins;
using EvtCluster.Grains.Jobs;
using EvtCluster.Grains.Portfolios;
using EvtCluster.Grains.Silos;
using static System.FormattableString;

namespace EvtCluster.Grains.Sweeps;

/// <summary>Cells that train an adversary go to workers. The coordinator computes the closed forms itself.</summary>
internal sealed class SweepPlan(SweepRequest grid, Snapshot snapshot, Snapshots snapshots, Computing computing)
    : JobPlan
{
    private readonly StressRequest[] stresses = SweepGrid.StressRequests(grid);
    private readonly (double Level, double Order, double Delta)[] balls = SweepGrid.RenyiPoints(grid);

    public override int Count => stresses.Length + balls.Length;

    public override bool NeedsWorker(int index) =>
        index < stresses.Length && StressTest.NeedsTraining(snapshot.Joint!.Model, stresses[index]);

    public override string Describe(int index) => index < stresses.Length
        ? Invariant(
            $"{OptionText.Name(stresses[index].Adversary)}, level {stresses[index].Level}, δ {stresses[index].Delta}")
        : Invariant($"Rényi order {BallAt(index).Order}, level {BallAt(index).Level}, δ {BallAt(index).Delta}");

    public override CellOutcome Compute(int index, CellTools tools)
    {
        var outcome = StressTest.Run(
            snapshot.Joint!.Model,
            stresses[index],
            tools.Engine(grid.Engine!.Value),
            tools.Progress,
            tools.Cancellation);
        return new CellOutcome(new JobCell { Index = index, Stress = outcome.Cell }, outcome.WorstModel);
    }

    public override async Task<JobCell[]> SolveAsync(int[] indexes)
    {
        var closed = indexes.Where(index => index < stresses.Length).ToArray();
        var book = closed.Length < indexes.Length ? await snapshots.BookAsync(snapshot) : null;
        return await computing.FitAsync<JobCell[]>(() =>
        {
            var stressCells = closed.Length == 0
                ? []
                : StressTest.ClosedForms(
                    snapshot.Joint!.Model, [.. closed.Select(index => stresses[index])], CancellationToken.None);
            var ballCells = (book is null
                    ? []
                    : RiskAnalysis.Sweep(
                        book.Losses.Total,
                        snapshot.RiskOptions(),
                        grid.Levels!,
                        grid.Orders!,
                        grid.RenyiDeltas!,
                        CancellationToken.None))
                .ToDictionary(cell => (cell.Level, cell.Order, cell.Delta));
            return
            [
                .. closed.Zip(stressCells, (index, cell) => new JobCell { Index = index, Stress = cell }),
                .. indexes.Except(closed)
                .Select(index => new JobCell { Index = index, Renyi = ballCells[BallAt(index)] }),
            ];
        });
    }

    private (double Level, double Order, double Delta) BallAt(int index) => balls[index - stresses.Length];
}
