namespace EvtCluster.Contracts;

/// <summary>A reason for someone to look at a portfolio, from when it arose until it ended.</summary>
[GenerateSerializer, Immutable, Alias("evt.alert")]
public sealed record Alert
{
    /// <summary>What sort of trouble it is.</summary>
    [Id(0)]
    public required AlertKind Kind { get; init; }

    /// <summary>The trouble in plain words, with its numbers.</summary>
    [Id(1)]
    public required string Message { get; init; }

    /// <summary>The same for as long as the trouble lasts. A run's own findings have none.</summary>
    [Id(2)]
    public string? Id { get; init; }

    /// <summary>In a breach or a warning, the figure and its limit.</summary>
    [Id(3)]
    public LimitUse? Limit { get; init; }

    /// <summary>With stale data, its age.</summary>
    [Id(4)]
    public DataAge? Data { get; init; }

    /// <summary>In a failure, the work that failed.</summary>
    [Id(5)]
    public FailedWork? Failure { get; init; }

    /// <summary>What has happened to it, oldest first.</summary>
    [Id(6)]
    public AlertEvent[] History { get; init; } = [];

    /// <summary>Whether the trouble still stands.</summary>
    public bool IsOpen => History.All(step => step.Kind is AlertEventKind.Raised or AlertEventKind.Acknowledged);

    /// <summary>Whether someone has said that they know of it.</summary>
    public bool IsAcknowledged => History.Any(step => step.Kind == AlertEventKind.Acknowledged);
}

/// <summary>The sorts of trouble.</summary>
public enum AlertKind
{
    /// <summary>A figure is over its limit.</summary>
    Breach,

    /// <summary>A refit or a run failed.</summary>
    Failure,

    /// <summary>The data is older than its limit.</summary>
    StaleData,

    /// <summary>A figure has reached the warning level of its limit.</summary>
    Warning,
}

/// <summary>How old a book's data is.</summary>
[GenerateSerializer, Immutable, Alias("evt.data-age")]
public sealed record DataAge
{
    /// <summary>The last day on which every asset of the book has a value; for undated data, its upload's.</summary>
    [Id(0)]
    public required DateOnly LastDate { get; init; }

    /// <summary>The calendar days since then, in UTC. It is negative for data that lies in the future.</summary>
    [Id(1)]
    public required int Days { get; init; }

    /// <summary>The most days that the limits allow.</summary>
    [Id(2)]
    public required int AllowedDays { get; init; }

    /// <summary>Whether it is older than that.</summary>
    public bool IsStale => Days > AllowedDays;
}

/// <summary>Work that could not be done.</summary>
[GenerateSerializer, Immutable, Alias("evt.failed-work")]
public sealed record FailedWork
{
    /// <summary>What became of which work.</summary>
    [Id(0)]
    public required FailureKind Kind { get; init; }

    /// <summary>The cause, as the part that failed gave it.</summary>
    [Id(1)]
    public string? Reason { get; init; }

    /// <summary>The id of the job, if it was one.</summary>
    [Id(2)]
    public string? Job { get; init; }

    /// <summary>The kind of that job.</summary>
    [Id(3)]
    public JobKind? JobKind { get; init; }
}

/// <summary>What became of which work.</summary>
public enum FailureKind
{
    /// <summary>The newest data could not be fitted.</summary>
    Refit,

    /// <summary>A scheduled run could not refit, or start one of its jobs.</summary>
    RunStopped,

    /// <summary>A run's job ended with failed cells.</summary>
    JobFailed,

    /// <summary>A run's job was cancelled.</summary>
    JobCancelled,
}

/// <summary>One step in an alert's history.</summary>
[GenerateSerializer, Immutable, Alias("evt.alert-event")]
public sealed record AlertEvent
{
    /// <summary>What happened.</summary>
    [Id(0)]
    public required AlertEventKind Kind { get; init; }

    /// <summary>When.</summary>
    [Id(1)]
    public required DateTimeOffset At { get; init; }

    /// <summary>Who acknowledged it.</summary>
    [Id(2)]
    public string? By { get; init; }

    /// <summary>What they said.</summary>
    [Id(3)]
    public string? Comment { get; init; }

    /// <summary>The limited figure at that time, where it was known and finite.</summary>
    [Id(4)]
    public double? Value { get; init; }
}

/// <summary>What can happen to an alert.</summary>
public enum AlertEventKind
{
    /// <summary>The trouble was found.</summary>
    Raised,

    /// <summary>Someone said that they know of it. It stays open.</summary>
    Acknowledged,

    /// <summary>The trouble ended, or its limit was removed.</summary>
    Cleared,

    /// <summary>A warning became a breach, which is an alert of its own.</summary>
    Escalated,

    /// <summary>The book or its data changed, and the figure has not been computed for it.</summary>
    Lapsed,
}
