using EvtCluster.Contracts;
using EvtCluster.Extremes.Adversaries;
using EvtCluster.Extremes.Backtesting;
using EvtCluster.Extremes.Dependence;
using EvtCluster.Extremes.Robustness;

namespace EvtCluster.Grains.Jobs;

/// <summary>How one cell of a job ended: one of the results, or a failure.</summary>
[GenerateSerializer, Immutable, Alias("evt.job-cell")]
internal sealed record JobCell
{
    [Id(0)]
    public required int Index { get; init; }

    [Id(1)]
    public CellFailure? Failure { get; init; }

    /// <summary>Null for a closed form, which the coordinator computes.</summary>
    [Id(2)]
    public string? Worker { get; init; }

    [Id(3)]
    public double Seconds { get; init; }

    [Id(4)]
    public StressCell? Stress { get; init; }

    [Id(5)]
    public RenyiCell? Renyi { get; init; }

    [Id(6)]
    public BacktestPart? Backtest { get; init; }

    [Id(7)]
    public CalibrationPart? Calibration { get; init; }

    public static string NameOf(string job, int index) => $"{job}/{index}";
}

/// <summary>A cell on its way from a worker. The model is stored apart, since few readers want it.</summary>
[GenerateSerializer, Immutable, Alias("evt.cell-outcome")]
internal sealed record CellOutcome([property: Id(0)] JobCell Cell, [property: Id(1)] JointModel? WorstModel = null);

/// <summary>What a backtest or calibration concludes from all its cells.</summary>
internal sealed record JobVerdict
{
    public BacktestResult? Backtest { get; init; }

    public CalibrationResult? Calibration { get; init; }
}
