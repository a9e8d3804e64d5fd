namespace EvtCluster.Contracts;

/// <summary>One occurrence of a schedule: a refit, its jobs, and what they showed.</summary>
[GenerateSerializer, Immutable, Alias("evt.portfolio-run")]
public sealed record PortfolioRun
{
    /// <summary>Unique among runs.</summary>
    [Id(0)]
    public required string Id { get; init; }

    /// <summary>The portfolio's name.</summary>
    [Id(1)]
    public required string Portfolio { get; init; }

    /// <summary>The schedule's name.</summary>
    [Id(2)]
    public required string Schedule { get; init; }

    /// <summary>When it was due.</summary>
    [Id(3)]
    public required DateTimeOffset DueAt { get; init; }

    /// <summary>When it began.</summary>
    [Id(4)]
    public required DateTimeOffset StartedAt { get; init; }

    /// <summary>When it ended; null until then.</summary>
    [Id(5)]
    public DateTimeOffset? EndedAt { get; init; }

    /// <summary>The fit that it ran on; null if the refit failed.</summary>
    [Id(6)]
    public SnapshotStamp? Snapshot { get; init; }

    /// <summary>The id of its sweep.</summary>
    [Id(7)]
    public string? Sweep { get; init; }

    /// <summary>The id of its backtest.</summary>
    [Id(8)]
    public string? Backtest { get; init; }

    /// <summary>The id of its calibration.</summary>
    [Id(9)]
    public string? Calibration { get; init; }

    /// <summary>Its figures.</summary>
    [Id(10)]
    public Headline? Headline { get; init; }

    /// <summary>Its figures less those of the portfolio's run before, where that had the same level.</summary>
    [Id(11)]
    public Headline? Change { get; init; }

    /// <summary>The Basel zone of the model's own VaR in its backtest.</summary>
    [Id(12)]
    public string? TrafficLight { get; init; }

    /// <summary>Breaches, failures and stale data.</summary>
    [Id(13)]
    public Alert[] Alerts { get; init; } = [];

    /// <summary>The Basel zone of the worst-case VaR in its backtest.</summary>
    [Id(14)]
    public string? RobustTrafficLight { get; init; }

    /// <summary>The ids of its further jobs, in the order of <see cref="ScheduleDefinition.Jobs"/>.</summary>
    [Id(15)]
    public string[] Jobs { get; init; } = [];

    /// <summary>The forecast of its fit. It is null where there is none, and in a run of release 0.1.0.</summary>
    [Id(16)]
    public ForecastHeadline? Forecast { get; init; }

    /// <summary>The ids of all its jobs.</summary>
    [System.Text.Json.Serialization.JsonIgnore]
    public IEnumerable<string> JobIds => new[] { Sweep, Backtest, Calibration }.OfType<string>().Concat(Jobs);
}
