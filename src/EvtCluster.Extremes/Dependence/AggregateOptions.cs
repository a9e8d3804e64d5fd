namespace EvtCluster.Extremes.Dependence;

/// <summary>Which aggregate loss is asked for.</summary>
public sealed record AggregateOptions
{
    /// <summary>Only events whose largest loss exceeds this positive loss are summed.</summary>
    public required double Threshold { get; init; }

    /// <summary>The level of the VaR and ES.</summary>
    public double Level { get; init; } = 0.99;

    /// <summary>The transport budget of the worst case, in loss units.</summary>
    public double? Delta { get; init; }

    /// <summary>The horizon, as a number of the model's blocks.</summary>
    public double Blocks { get; init; } = 1;

    internal static OptionTable<AggregateOptions> Flags { get; } = new OptionTable<AggregateOptions>()
        .Number(
            "threshold",
            "Sum the events whose largest loss exceeds this positive loss. Required.",
            (options, loss) => options with { Threshold = loss })
        .Number(
            "level", "The level of the VaR and ES. Default: 0.99.", (options, level) => options with { Level = level })
        .Number(
            "delta",
            "Add the worst case within this transport budget, in loss units.",
            (options, delta) => options with { Delta = delta })
        .Number("blocks", "The horizon, in blocks. Default: 1.", (options, blocks) => options with { Blocks = blocks });

    /// <summary>Reads options from flags without their dashes, over the defaults.</summary>
    /// <exception cref="InputException">
    /// The threshold is missing, a flag is unknown, or its value is not a number.
    /// </exception>
    public static AggregateOptions Parse(IReadOnlyDictionary<string, string> flags, AggregateOptions? defaults = null)
    {
        var options = Flags.Read(flags, defaults ?? new() { Threshold = 0 });
        return defaults is not null || flags.ContainsKey("threshold")
            ? options
            : throw new InputException("`threshold` is missing. Give the loss above which an event is counted.");
    }
}
