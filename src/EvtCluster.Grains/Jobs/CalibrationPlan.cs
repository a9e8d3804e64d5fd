using EvtCluster.Extremes;
using EvtCluster.Extremes.Backtesting;
using EvtCluster.Grains.Silos;

namespace EvtCluster.Grains.Jobs;

/// <summary>A cell is a stretch of the Rényi ball's walk-forward record, or one adversary's search.</summary>
internal sealed class CalibrationPlan(PositionLosses losses, CalibrationOptions options, Computing computing) : JobPlan
{
    public override int Count { get; } = Calibration.PartCount(losses, options);

    public override string Describe(int index) => $"calibration part {index + 1} of {Count}";

    public override CellOutcome Compute(int index, CellTools tools) =>
        new(new JobCell { Index = index, Calibration = Calibration.Part(losses, options, index, tools.Cancellation) });

    public override Task<JobVerdict?> ConcludeAsync(IReadOnlyList<JobCell> cells) => computing.FitAsync<JobVerdict?>(
        () => new JobVerdict
        {
            Calibration = Calibration.Assess(losses, options, [.. cells.Select(cell => cell.Calibration!)]),
        });
}
