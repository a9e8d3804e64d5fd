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

    /// <summary>Further jobs of each run, of any kind.</summary>
    [Id(6)]
    public JobRequest[]? Jobs { get; init; }

    /// <summary>Which days are due where the expression names both days of the month and days of the week.</summary>
    [Id(7)]
    public DayRule Days { get; init; }

    /// <summary>Every job that a run starts.</summary>
    public IEnumerable<JobRequest> AllJobs() => new[]
    {
        JobRequest.Of(Sweep ?? new SweepRequest()),
        Backtest is null ? null : JobRequest.Of(JobKind.Backtest, Backtest),
        Calibration is null ? null : JobRequest.Of(JobKind.Calibration, Calibration),
    }.OfType<JobRequest>().Concat(Jobs ?? []);
}

/// <summary>How the days of the month and of the week in a cron expression combine.</summary>
public enum DayRule
{
    /// <summary>A day must match both: <c>0 2 1-7 * MON</c> is the first Monday of each month.</summary>
    Both,

    /// <summary>Either is enough, as in crontab: the same is the first seven days and every Monday.</summary>
    Either,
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

    /// <summary>Changes with each edit, pause and resumption, and not with runs. It is the API's ETag.</summary>
    [Id(6)]
    public string Revision { get; init; } = "0";

    /// <summary>The next few occurrences, in the schedule's own time zone. Lists leave them out.</summary>
    [Id(7)]
    public DateTimeOffset[] Upcoming { get; init; } = [];

    /// <summary>What the expression may be mistaken for. Only the API fills it in.</summary>
    [Id(8)]
    public Extremes.Warning[] Warnings { get; init; } = [];
}
