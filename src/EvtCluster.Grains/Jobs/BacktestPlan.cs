using EvtCluster.Extremes;
using EvtCluster.Extremes.Backtesting;
using EvtCluster.Grains.Silos;

namespace EvtCluster.Grains.Jobs;

/// <summary>A cell is a stretch of the backtest's windows.</summary>
internal sealed class BacktestPlan(LossSeries losses, BacktestOptions options, Computing computing) : JobPlan
{
    public override int Count { get; } = Backtest.PartCount(losses, options);

    public override string Describe(int index) => $"backtest part {index + 1} of {Count}";

    public override CellOutcome Compute(int index, CellTools tools) =>
        new(new JobCell { Index = index, Backtest = Backtest.Part(losses, options, index, tools.Cancellation) });

    public override Task<JobVerdict?> ConcludeAsync(IReadOnlyList<JobCell> cells) => computing.FitAsync<JobVerdict?>(
        () =>
            new JobVerdict { Backtest = Backtest.Assess(losses, options, [.. cells.Select(cell => cell.Backtest!)]) });
}
