using System.Text.Json.Serialization;
using EvtCluster.Extremes.Margins;
using EvtCluster.Extremes.Margins.Analysis;

namespace EvtCluster.Extremes.Backtesting;

/// <summary>Which forecasts are tested, and how they walk forward.</summary>
public sealed record BacktestOptions
{
    private const int UsualWindow = 1000, LeastDefaultWindow = 250, LeastWindow = 20;

    private static readonly string[] ModelFlags =
    [
        "model", "method", "threshold", "threshold-quantile", "decluster", "block", "gjr", "ball", "order", "delta",
        "seed",
    ];

    /// <summary>
    /// The model, ball and seed, as <see cref="RiskAnalysis"/> takes them. Automatic choices are made afresh from each
    /// window. What only shapes its output, such as levels and intervals, plays no part.
    /// </summary>
    public RiskOptions Risk { get; init; } = new();

    /// <summary>Forecasts from the window's losses as they are, and fits no tail.</summary>
    public bool Historical { get; init; }

    /// <summary>The level of the VaR and ES of one observation.</summary>
    public double Level { get; init; } = 0.99;

    /// <summary>The latest losses that each fit sees. Null means half the series, from 250 to 1,000.</summary>
    public int? Window { get; init; }

    /// <summary>The forecasts between fits. A GARCH model's volatility still follows every loss.</summary>
    public int Refit { get; init; } = 50;

    /// <summary>The model as <c>model</c> spells it.</summary>
    [JsonIgnore]
    public string ModelName => LossModel.Name;

    /// <summary>The model that is walked.</summary>
    [JsonIgnore]
    public LossModel LossModel => Historical ? new HistoricalModel() : Risk.LossModel;

    internal static OptionTable<BacktestOptions> Table { get; } = new OptionTable<BacktestOptions>()
        .Number(
            "level",
            "The level of one row's VaR and ES. Default 0.99.",
            (options, level) => options with { Level = level })
        .Integer(
            "window",
            "The latest losses that each fit sees. Default 1000, or half of a shorter series.",
            (options, losses) => options with { Window = losses })
        .Integer("refit", "The forecasts between fits. Default 50.", (options, rows) => options with { Refit = rows });

    internal static IReadOnlyList<Flag> Flags { get; } =
    [
        .. Table,
        .. RiskOptions.Flags.Where(flag => ModelFlags.Contains(flag.Name)),
    ];

    /// <summary>
    /// Reads the flags of <c>evt backtest</c>, named without their dashes, over <paramref name="defaults"/>.
    /// </summary>
    /// <exception cref="InputException">A flag is unknown or unreadable, or two contradict each other.</exception>
    public static BacktestOptions Parse(IReadOnlyDictionary<string, string> flags, BacktestOptions? defaults = null)
    {
        Flag.RefuseUnknown(flags.Keys, Flags);
        var (options, riskFlags) =
            (defaults ?? new(), flags.Where(flag => ModelFlags.Contains(flag.Key)).ToDictionary());
        if (flags.TryGetValue("model", out var model))
        {
            // One command line is often run for several models, so this one passes over a threshold with a warning.
            options =
                options with { Historical = OptionText.Choice<TailModel>("model", model) == TailModel.Historical };
            riskFlags["model"] = options.Historical ? "pot" : model;
            options = options.Historical ? options with { Risk = BallAlone(options.Risk) } : options;
        }

        options = Table.ReadOwn(flags, options with { Risk = RiskOptions.Parse(riskFlags, options.Risk) });
        options.Check();
        return options;
    }

    /// <summary>Refuses options that no data could make usable.</summary>
    /// <exception cref="InputException">An option is out of range, or two contradict each other.</exception>
    public void Check()
    {
        Risk.Check();
        RiskRules.Refuse(
            Extremes.Level.Of(Level).Value < 0.5, $"`level` is {Level}. Give one such as 0.99, not its tail.");
        RiskRules.Refuse(
            Window < LeastWindow, $"`window` is {Window}. Give at least {LeastWindow} losses, such as {UsualWindow}.");
        RiskRules.Refuse(Refit < 1, $"`refit` is {Refit}. Give the forecasts between fits, from 1 up.");
        LossModel.Check(Risk);
    }

    /// <summary>The window that a series of this length gets.</summary>
    internal int WindowFor(int losses) => Window ?? Math.Clamp(losses / 2, LeastDefaultWindow, UsualWindow);

    private static RiskOptions BallAlone(RiskOptions risk) =>
        new() { Ball = risk.Ball, Order = risk.Order, Delta = risk.Delta, Seed = risk.Seed };
}
