namespace EvtCluster.Contracts;

/// <summary>When a portfolio is run, and with what.</summary>
[GenerateSerializer, Immutable, Alias("evt.schedule-definition")]
public sealed record ScheduleDefinition
{
    /// <summary>The portfolio's name.</summary>
    [Id(0)]
    public required string Portfolio { get; init; }

    /// <summary>Five fields, minute first, such as <c>30 2 * * MON-FRI</c>.</summary>
    [Id(1)]
    public required string Cron { get; init; }

    /// <summary>The IANA zone in which the cron expression is read, such as Europe/London.</summary>
    [Id(2)]
    public string TimeZone { get; init; } = "UTC";

    /// <summary>The grid of each run's sweep; null is the default grid.</summary>
    [Id(3)]
    public SweepRequest? Sweep { get; init; }

    /// <summary>The options of a backtest in each run; null runs none.</summary>
    [Id(4)]
    public Dictionary<string, string>? Backtest { get; init; }

    /// <summary>The options of a calibration in each run; null runs none.</summary>
    [Id(5)]
    public Dictionary<string, string>? Calibration { get; init; }
}

/// <summary>A schedule and where it stands.</summary>
[GenerateSerializer, Immutable, Alias("evt.schedule")]
public sealed record Schedule
{
    /// <summary>The schedule's name.</summary>
    [Id(0)]
    public required string Name { get; init; }

    /// <summary>When and what it runs.</summary>
    [Id(1)]
    public required ScheduleDefinition Definition { get; init; }

    /// <summary>Whether occurrences are being skipped.</summary>
    [Id(2)]
    public bool Paused { get; init; }

    /// <summary>The next occurrence; null while paused.</summary>
    [Id(3)]
    public DateTimeOffset? NextRun { get; init; }

    /// <summary>The runs that have begun and not ended.</summary>
    [Id(4)]
    public PortfolioRun[] Running { get; init; } = [];

    /// <summary>The newest run that ended.</summary>
    [Id(5)]
    public PortfolioRun? LastRun { get; init; }
}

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
}
