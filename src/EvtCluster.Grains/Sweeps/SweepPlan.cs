using System.Text.Json;
using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Extremes.Adversaries;
using EvtCluster.Extremes.Dependence;
using EvtCluster.Extremes.Margins;
using EvtCluster.Grains.Jobs;
using EvtCluster.Grains.Portfolios;
using EvtCluster.Grains.Silos;
using static System.FormattableString;

namespace EvtCluster.Grains.Sweeps;

/// <summary>A cell that trains an adversary takes a worker's slot. The others are closed forms.</summary>
internal sealed class SweepPlan(SweepRequest grid, Snapshot snapshot, Snapshots snapshots) : JobPlan
{
    public const string StressField = "stress", RenyiField = "renyi";

    // Enough to share the cost of fitting the tail, and few enough that other work soon has its turn.
    private const int BallsInBatch = 128;

    private readonly StressRequest[] stresses = SweepGrid.StressRequests(grid);
    private readonly RenyiPoint[] balls = SweepGrid.RenyiPoints(grid);

    public override int Count => stresses.Length + balls.Length;

    private JointModel Model => snapshot.RequireJoint(nextBlock: grid.Filter == true).Model;

    private RiskOptions BallCentre => grid.Filter == true
        ? new RiskOptions { Model = TailModel.BlendPot, Seed = snapshot.RiskOptions().Seed }
        : snapshot.RiskOptions();

    public override string Describe(int index)
    {
        if (stresses.ElementAtOrDefault(index) is { } stress)
        {
            return Invariant($"{OptionText.Name(stress.Adversary)}, level {stress.Level}, δ {stress.Delta}");
        }

        var ball = BallAt(index);
        return Invariant($"Rényi order {ball.Order}, level {ball.Level}, δ {ball.Delta}");
    }

    public override CellResult Compute(int index, CellTools tools)
    {
        var engine = tools.Engine(grid.Engine!.Value);
        var outcome = StressTest.Run(Model, stresses[index], engine, tools.Progress, tools.Cancellation);
        var worst = outcome.WorstModel is { } model
            ? JsonSerializer.SerializeToUtf8Bytes(model, EvtJson.Options)
            : null;
        return new CellResult(index, NamedJson.Of(StressField, outcome.Cell), worst);
    }

    public override IEnumerable<int[]> ClosedForms()
    {
        // The cells of one level share its simulated nominal ES.
        var byLevel = Enumerable.Range(0, stresses.Length)
            .Where(index => !StressTest.NeedsTraining(Model, stresses[index]))
            .GroupBy(index => stresses[index].Level);
        var byBlock = Enumerable.Range(stresses.Length, balls.Length).GroupBy(BlockOf);
        return [.. byLevel.Select(batch => batch.ToArray()), .. byBlock.Select(batch => batch.ToArray())];
    }

    public override async Task<CellResult[]> SolveAsync(int[] indexes, CancellationToken cancellation)
    {
        if (indexes[0] < stresses.Length)
        {
            return await Computing.OnOwnThread(() => SolveStresses(indexes, cancellation));
        }

        var losses = (await snapshots.BookAsync(snapshot)).Losses.Total;
        return await Computing.OnOwnThread(() => SolveBalls(losses, indexes, cancellation));
    }

    private CellResult[] SolveStresses(int[] indexes, CancellationToken cancellation)
    {
        var cells = StressTest.ClosedForms(Model, [.. indexes.Select(index => stresses[index])], cancellation);
        return [.. indexes.Zip(cells, (index, cell) => new CellResult(index, NamedJson.Of(StressField, cell)))];
    }

    private CellResult[] SolveBalls(LossSeries losses, int[] indexes, CancellationToken cancellation)
    {
        var cells = RiskAnalysis
            .Sweep(
                losses,
                BallCentre,
                Each(ball => ball.Level),
                Each(ball => ball.Order),
                Each(ball => ball.Delta),
                cancellation)
            .ToDictionary(cell => new RenyiPoint(cell.Level, cell.Order, cell.Delta));
        return [.. indexes.Select(index => new CellResult(index, NamedJson.Of(RenyiField, cells[BallAt(index)])))];

        double[] Each(Func<RenyiPoint, double> axis) => [.. indexes.Select(BallAt).Select(axis).Distinct()];
    }

    /// <summary>Cuts the Rényi grid into blocks that are small grids themselves.</summary>
    private (int Levels, int Orders, int Radii) BlockOf(int index)
    {
        var (orders, radii) = (grid.Orders!.Length, grid.RenyiDeltas!.Length);
        var radiiInBlock = Math.Min(radii, BallsInBatch);
        var ordersInBlock = Math.Min(orders, BallsInBatch / radiiInBlock);
        var levelsInBlock = BallsInBatch / (radiiInBlock * ordersInBlock);
        var (curve, radius) = Math.DivRem(index - stresses.Length, radii);
        var (level, order) = Math.DivRem(curve, orders);
        return (level / levelsInBlock, order / ordersInBlock, radius / radiiInBlock);
    }

    private RenyiPoint BallAt(int index) => balls[index - stresses.Length];
}
