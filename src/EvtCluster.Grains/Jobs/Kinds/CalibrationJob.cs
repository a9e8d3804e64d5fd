using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Extremes.Backtesting;
using EvtCluster.Grains.Portfolios;

namespace EvtCluster.Grains.Jobs;

/// <summary>A cell is a stretch of a walk-forward record, or one adversary's search.</summary>
internal sealed class CalibrationJob : PartedJob<CalibrationJobOptions, CalibrationPart, CalibrationResult>
{
    public override JobKind Kind => JobKind.Calibration;

    public override IReadOnlyList<Flag> Flags => CalibrationOptions.Flags;

    public override object? FieldOf(JobResult result) => result.Calibration;

    protected override CalibrationJobOptions Defaults(Snapshot snapshot, double level)
    {
        var own = snapshot.CalibrationDefaults();
        return new(own with { Backtest = own.Backtest with { Level = level } });
    }

    protected override CalibrationJobOptions WithFlags(
        CalibrationJobOptions options, Dictionary<string, string> flags) =>
        new(CalibrationOptions.Parse(flags, options.Calibration));

    protected override int CountParts(PositionLosses losses, CalibrationJobOptions options) =>
        Calibration.PartCount(losses, options.Calibration);

    protected override CalibrationPart ComputePart(
        PositionLosses losses, CalibrationJobOptions options, int index, CellTools tools) =>
        Calibration.Part(losses, options.Calibration, index, tools.Cancellation);

    protected override CalibrationResult Assess(
        PositionLosses losses,
        CalibrationJobOptions options,
        CalibrationPart[] parts,
        CancellationToken cancellation) =>
        Calibration.Assess(losses, options.Calibration, parts, cancellation);

    protected override JobResult ResultOf(Job job, CalibrationResult? verdict) =>
        new() { Job = job, Calibration = verdict };
}
