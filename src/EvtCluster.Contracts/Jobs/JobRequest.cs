namespace EvtCluster.Contracts;

/// <summary>
/// A job to start. With neither options nor flags it tests the portfolio's own model at its own level.
/// </summary>
[GenerateSerializer, Immutable, Alias("evt.job-request")]
public sealed record JobRequest
{
    /// <summary>What it computes.</summary>
    [Id(0)]
    public required JobKind Kind { get; init; }

    /// <summary>Options of that kind, in place of the portfolio's own.</summary>
    [Id(1)]
    public JobOptions? Options { get; init; }

    /// <summary>Flags of the kind's command, without their dashes, which are laid over the options.</summary>
    [Id(2)]
    public Dictionary<string, string>? Flags { get; init; }

    /// <summary>A job with these options.</summary>
    public static JobRequest Of(JobOptions options) => new() { Kind = options.Kind, Options = options };

    /// <summary>A sweep over this grid.</summary>
    public static JobRequest Of(SweepRequest grid) => Of(new SweepJobOptions(grid));

    /// <summary>A job with the portfolio's own options.</summary>
    public static JobRequest Of(JobKind kind) => new() { Kind = kind };

    /// <summary>A job with the portfolio's own options, and these flags over them.</summary>
    public static JobRequest Of(JobKind kind, Dictionary<string, string> flags) => new() { Kind = kind, Flags = flags };
}
