using static System.FormattableString;

namespace EvtCluster.Extremes.Dependence;

/// <summary>What is asked of a block.</summary>
public enum JointEvent
{
    /// <summary>Every block maximum stays at or below its threshold: the CDF.</summary>
    Below,

    /// <summary>At least one block maximum exceeds its threshold.</summary>
    Any,

    /// <summary>Every block maximum exceeds its threshold, on whichever days.</summary>
    All,

    /// <summary>One event exceeds every threshold.</summary>
    Together,

    /// <summary>One event's losses sum to more than the one threshold.</summary>
    Total,
}

/// <summary>How the distance that an event is moved is measured.</summary>
public enum TransportNorm
{
    /// <summary>The sum of the changes in its losses.</summary>
    L1,

    /// <summary>The root of the sum of their squares.</summary>
    L2,

    /// <summary>The largest change.</summary>
    Infinity,
}

/// <summary>A loss, for the asset named or, without a name, for the asset in the same place in the model.</summary>
public sealed record LossThreshold(double Loss, string? Asset = null);

/// <summary>A question about the probability of a joint event.</summary>
public sealed record JointQuery
{
    /// <summary>The kind of event.</summary>
    public required JointEvent Event { get; init; }

    /// <summary>
    /// One for each asset, or named ones for some of them. <see cref="JointEvent.Total"/> takes one without a name.
    /// </summary>
    public required IReadOnlyList<LossThreshold> Thresholds { get; init; }

    /// <summary>The condition: each of these block maxima exceeds its threshold.</summary>
    public IReadOnlyList<LossThreshold> Given { get; init; } = [];

    /// <summary>
    /// The transport budget of the worst case: in arrival time for <see cref="JointEvent.Below"/>, else in loss units.
    /// </summary>
    public double? Delta { get; init; }

    /// <summary>The norm that the budget is spent in.</summary>
    public TransportNorm Norm { get; init; }

    /// <summary>The horizon, as a number of the model's blocks.</summary>
    public double Blocks { get; init; } = 1;

    /// <summary>The seed, used only where too many assets must all exceed for an exact answer.</summary>
    public int Seed { get; init; } = SeededRandom.DefaultSeed;

    internal static OptionTable<JointQuery> Flags { get; } = new OptionTable<JointQuery>()
        .Text(
            "below",
            "Every block maximum stays below: a loss for each asset (Z,..), or for some (NAME=Z,..).",
            Asking(JointEvent.Below))
        .Text("any", "At least one block maximum exceeds: Z,.. or NAME=Z,..", Asking(JointEvent.Any))
        .Text("all", "Every block maximum exceeds, on whichever days: Z,.. or NAME=Z,..", Asking(JointEvent.All))
        .Text("together", "One event exceeds in every column: Z,.. or NAME=Z,..", Asking(JointEvent.Together))
        .Text("total", "One event's losses sum to more than this.", Asking(JointEvent.Total))
        .Text(
            "given",
            "On condition that these block maxima exceed: NAME=Z,..",
            (query, text) => query with { Given = ParseThresholds("given", text) })
        .Number(
            "delta",
            "Add the worst case within this transport budget: in loss units, or in arrival time for `below`.",
            (query, delta) => query with { Delta = CheckDelta(delta) })
        .Text(
            "norm",
            "The norm of the budget: 1 (default), 2 or inf.",
            (query, text) => query with { Norm = ParseNorm(text) })
        .Number("blocks", "The horizon, in blocks. Default: 1.", (query, blocks) => query with { Blocks = blocks })
        .Integer(
            "seed",
            "The seed, where a probability is simulated. Default: 1.",
            (query, seed) => query with { Seed = seed });

    /// <summary>Reads a query from flags without their dashes, over the defaults.</summary>
    /// <exception cref="InputException">
    /// There is not exactly one event, a flag is unknown, or its value cannot be used.
    /// </exception>
    public static JointQuery Parse(IReadOnlyDictionary<string, string> flags, JointQuery? defaults = null)
    {
        Flag.RefuseUnknown(flags.Keys, Flags);
        var events = Enum.GetValues<JointEvent>().Count(kind => flags.ContainsKey(OptionText.Name(kind)));
        if (events > 1 || (events == 0 && defaults is null))
        {
            throw new InputException(
                $"The query names {events} events. Give exactly one of `below`, `any`, `all`, `together` and `total`.");
        }

        return Flags.Read(flags, defaults ?? new() { Event = default, Thresholds = [] });
    }

    internal static double CheckDelta(double delta) => delta >= 0 && double.IsFinite(delta)
        ? delta
        : throw new InputException(Invariant($"`delta` is {delta}. Give a budget of 0 or more."));

    private static Func<JointQuery, string, JointQuery> Asking(JointEvent kind) =>
        (query, text) => query with { Event = kind, Thresholds = ParseThresholds(OptionText.Name(kind), text) };

    private static LossThreshold[] ParseThresholds(string option, string text) =>
    [
        .. text.Split(',').Select(item => item.LastIndexOf('=') is >= 0 and var sign
            ? new LossThreshold(OptionText.Number(option, item[(sign + 1)..]), item[..sign].Trim())
            : new LossThreshold(OptionText.Number(option, item))),
    ];

    private static TransportNorm ParseNorm(string text) => text.Trim().ToLowerInvariant() switch
    {
        "1" or "l1" => TransportNorm.L1,
        "2" or "l2" => TransportNorm.L2,
        "inf" or "infinity" => TransportNorm.Infinity,
        _ => throw new InputException($"`norm` has '{text}'. Choose one of: 1, 2, inf."),
    };
}
