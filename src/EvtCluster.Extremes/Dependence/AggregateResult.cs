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

    internal static IReadOnlyList<Flag> Flags { get; } =
    [
        new("threshold", "Sum the events whose largest loss exceeds this positive loss. Required."),
        new("level", "The level of the VaR and ES. Default: 0.99."),
        new("delta", "Add the worst case within this transport budget, in loss units."),
        new("blocks", "The horizon, in blocks. Default: 1."),
    ];

    /// <summary>Reads options from flags without their dashes, over the defaults.</summary>
    /// <exception cref="InputException">
    /// The threshold is missing, a flag is unknown, or its value is not a number.
    /// </exception>
    public static AggregateOptions Parse(IReadOnlyDictionary<string, string> flags, AggregateOptions? defaults = null)
    {
        Flag.RefuseUnknown(flags.Keys, Flags);
        double? Number(string name) => flags.TryGetValue(name, out var text) ? OptionText.Number(name, text) : null;
        var threshold = Number("threshold") ?? defaults?.Threshold
            ?? throw new InputException("`threshold` is missing. Give the loss above which an event is counted.");
        defaults ??= new AggregateOptions { Threshold = threshold };
        return new AggregateOptions
        {
            Threshold = threshold,
            Level = Number("level") ?? defaults.Level,
            Delta = Number("delta") ?? defaults.Delta,
            Blocks = Number("blocks") ?? defaults.Blocks,
        };
    }
}

/// <summary>The tail of the sum of the events' largest losses, in loss units.</summary>
public sealed record AggregateResult
{
    /// <summary>The mean number of events above the threshold.</summary>
    public required double ExpectedCount { get; init; }

    /// <summary>The VaR, to within about <see cref="Resolution"/>.</summary>
    public required double ValueAtRisk { get; init; }

    /// <summary>
    /// The step of the grid that the sum's law was computed on. The error of the ES is of second order in it.
    /// </summary>
    public required double Resolution { get; init; }

    /// <summary>Null where it is infinite.</summary>
    public double? ExpectedShortfall { get; init; }

    /// <summary>The ES plus δ over the tail probability; null without a budget, or where it is infinite.</summary>
    public double? RobustExpectedShortfall { get; init; }

    /// <summary>The question.</summary>
    public required AggregateOptions Options { get; init; }

    /// <summary>Why a figure is null.</summary>
    public IReadOnlyList<Warning> Warnings { get; init; } = [];
}
