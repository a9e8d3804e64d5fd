using EvtCluster.Extremes;
using EvtCluster.Extremes.Adversaries;
using EvtCluster.Extremes.Backtesting;
using EvtCluster.Extremes.Robustness;

namespace EvtCluster.Contracts;

/// <summary>The status of a sweep, backtest or calibration. Its units of work are called cells.</summary>
[GenerateSerializer, Immutable, Alias("evt.job")]
public sealed record Job
{
    /// <summary>The key of its coordinator grain.</summary>
    [Id(0)]
    public required string Id { get; init; }

    /// <summary>What it computes.</summary>
    [Id(1)]
    public required JobKind Kind { get; init; }

    /// <summary>The portfolio's name.</summary>
    [Id(2)]
    public required string Portfolio { get; init; }

    /// <summary>The fit that it runs on, whatever happens to the portfolio afterwards.</summary>
    [Id(3)]
    public required SnapshotStamp Snapshot { get; init; }

    /// <summary>Who started it.</summary>
    [Id(4)]
    public required JobOrigin Origin { get; init; }

    /// <summary>A sweep's grid, with the defaults filled in.</summary>
    [Id(5)]
    public SweepRequest? Grid { get; init; }

    /// <summary>The options of a backtest or calibration.</summary>
    [Id(6)]
    public Dictionary<string, string>? Options { get; init; }

    /// <summary>Where it stands.</summary>
    [Id(7)]
    public JobState State { get; init; }

    /// <summary>The number of cells.</summary>
    [Id(8)]
    public required int Total { get; init; }

    /// <summary>The cells that have a result.</summary>
    [Id(9)]
    public int Finished { get; init; }

    /// <summary>The cells that were given up.</summary>
    [Id(10)]
    public CellFailure[] Failures { get; init; } = [];

    /// <summary>Why nothing is running, when that is so.</summary>
    [Id(11)]
    public string? Waiting { get; init; }

    /// <summary>An estimate from the cells finished so far.</summary>
    [Id(12)]
    public double? SecondsLeft { get; init; }

    /// <summary>When it was asked for.</summary>
    [Id(13)]
    public required DateTimeOffset CreatedAt { get; init; }

    /// <summary>When it completed, failed or was cancelled.</summary>
    [Id(14)]
    public DateTimeOffset? EndedAt { get; init; }

    /// <summary>What was left out of the job, and why.</summary>
    [Id(15)]
    public Warning[] Warnings { get; init; } = [];

    /// <summary>Whether it has ended, in whatever way.</summary>
    [System.Text.Json.Serialization.JsonIgnore]
    public bool HasEnded => State is not (JobState.Queued or JobState.Running);
}

/// <summary>What a job computes.</summary>
public enum JobKind
{
    /// <summary>Worst cases over a grid of levels and δ.</summary>
    Sweep,

    /// <summary>A walk-forward test of a model.</summary>
    Backtest,

    /// <summary>The δ that the data supports.</summary>
    Calibration,
}

/// <summary>Where a job stands.</summary>
public enum JobState
{
    /// <summary>No worker has taken a cell yet.</summary>
    Queued,

    /// <summary>Work has begun.</summary>
    Running,

    /// <summary>Every cell has its result.</summary>
    Completed,

    /// <summary>Every cell has ended, and some were given up. The others' results stand.</summary>
    Failed,

    /// <summary>Someone stopped it.</summary>
    Cancelled,
}

/// <summary>A cell that kept failing.</summary>
[GenerateSerializer, Immutable, Alias("evt.cell-failure")]
public sealed record CellFailure
{
    /// <summary>Its place in the job, from 0.</summary>
    [Id(0)]
    public required int Index { get; init; }

    /// <summary>What it was to compute.</summary>
    [Id(1)]
    public required string Cell { get; init; }

    /// <summary>Why the last try failed.</summary>
    [Id(2)]
    public required string Reason { get; init; }

    /// <summary>How often it was tried.</summary>
    [Id(3)]
    public required int Tries { get; init; }
}

/// <summary>A job with its results so far.</summary>
[GenerateSerializer, Immutable, Alias("evt.job-result")]
public sealed record JobResult
{
    /// <summary>The status.</summary>
    [Id(0)]
    public required Job Job { get; init; }

    /// <summary>
    /// A sweep's finished adversary cells. Each has inherited any better model from a smaller δ or a narrower
    /// adversary.
    /// </summary>
    [Id(1)]
    public StressCell[] StressCells { get; init; } = [];

    /// <summary>A sweep's Rényi cells.</summary>
    [Id(2)]
    public RenyiCell[] RenyiCells { get; init; } = [];

    /// <summary>A completed backtest's result.</summary>
    [Id(3)]
    public BacktestResult? Backtest { get; init; }

    /// <summary>A completed calibration's result.</summary>
    [Id(4)]
    public CalibrationResult? Calibration { get; init; }
}
