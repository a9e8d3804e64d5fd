using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Extremes.Backtesting.Joint;
using EvtCluster.Extremes.Dependence;
using EvtCluster.Grains.Portfolios;

namespace EvtCluster.Grains.Jobs;

/// <summary>A cell is a stretch of the windows in which the joint model is fitted, and any adversary trained.</summary>
internal sealed class JointBacktestJob : PartedJob<JointBacktestJobOptions, JointBacktestPart, JointBacktestResult>
{
    public override JobKind Kind => JobKind.JointBacktest;

    public override IReadOnlyList<Flag> Flags => JointBacktestOptions.Flags;

    public override object? FieldOf(JobResult result) => result.JointBacktest;

    // A book has too few blocks to test the headline level, so this job keeps its command's.
    protected override JointBacktestJobOptions Defaults(Snapshot snapshot, double level)
    {
        var own = snapshot.Definition.Joint!;
        var fit = new JointFitOptions { Block = own.Block, By = own.By, Seed = own.Seed };
        return new(new JointBacktestOptions { Fit = fit });
    }

    protected override JointBacktestJobOptions WithFlags(
        JointBacktestJobOptions options, Dictionary<string, string> flags) =>
        new(JointBacktestOptions.Parse(flags, options.JointBacktest));

    protected override int CountParts(PositionLosses losses, JointBacktestJobOptions options) =>
        JointBacktest.PartCount(losses, options.JointBacktest);

    protected override JointBacktestPart ComputePart(
        PositionLosses losses, JointBacktestJobOptions options, int index, CellTools tools) =>
        JointBacktest.Part(losses, options.JointBacktest, index, tools.Cancellation);

    protected override JointBacktestResult Assess(
        PositionLosses losses,
        JointBacktestJobOptions options,
        JointBacktestPart[] parts,
        CancellationToken cancellation) =>
        JointBacktest.Assess(losses, options.JointBacktest, parts, cancellation);

    protected override JobResult ResultOf(Job job, JointBacktestResult? verdict) =>
        new() { Job = job, JointBacktest = verdict };
}
