using EvtCluster.Extremes;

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

    /// <summary>The flags that it was asked for with, other than a grid.</summary>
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

    /// <summary>What was left out of the job and why, and whether its fit was out of date.</summary>
    [Id(15)]
    public Warning[] Warnings { get; init; } = [];

    /// <summary>
    /// Its options with every default filled in. With <see cref="Snapshot"/> they are the identity of its result. Null
    /// in a job that release 0.1.0 started.
    /// </summary>
    [Id(16)]
    public JobOptions? Resolved { get; init; }

    /// <summary>Whether it has ended, in whatever way.</summary>
    [System.Text.Json.Serialization.JsonIgnore]
    public bool HasEnded => State is not (JobState.Queued or JobState.Running);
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
