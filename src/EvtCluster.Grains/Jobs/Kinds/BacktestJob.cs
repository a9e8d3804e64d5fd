using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Extremes.Backtesting;
using EvtCluster.Grains.Portfolios;

namespace EvtCluster.Grains.Jobs;

/// <summary>A cell is a stretch of the backtest's windows.</summary>
internal sealed class BacktestJob : PartedJob<BacktestJobOptions, BacktestPart, BacktestResult>
{
    public override JobKind Kind => JobKind.Backtest;

    public override IReadOnlyList<Flag> Flags => BacktestOptions.Flags;

    public override object? FieldOf(JobResult result) => result.Backtest;

    protected override BacktestJobOptions Defaults(Snapshot snapshot, double level) =>
        new(snapshot.BacktestDefaults() with { Level = level });

    protected override BacktestJobOptions WithFlags(BacktestJobOptions options, Dictionary<string, string> flags) =>
        new(BacktestOptions.Parse(flags, options.Backtest));

    protected override int CountParts(PositionLosses losses, BacktestJobOptions options) =>
        Backtest.PartCount(losses.Total, options.Backtest);

    protected override BacktestPart ComputePart(
        PositionLosses losses, BacktestJobOptions options, int index, CellTools tools) =>
        Backtest.Part(losses.Total, options.Backtest, index, tools.Cancellation);

    protected override BacktestResult Assess(
        PositionLosses losses, BacktestJobOptions options, BacktestPart[] parts, CancellationToken cancellation) =>
        Backtest.Assess(losses.Total, options.Backtest, parts, cancellation);

    protected override JobResult ResultOf(Job job, BacktestResult? verdict) => new() { Job = job, Backtest = verdict };
}
