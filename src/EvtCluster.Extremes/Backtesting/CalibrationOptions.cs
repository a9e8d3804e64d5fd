using System.Text.Json.Serialization;
using EvtCluster.Extremes.Adversaries;
using EvtCluster.Extremes.Dependence;
using EvtCluster.Extremes.Margins;
using EvtCluster.Extremes.Robustness;
using static System.FormattableString;

namespace EvtCluster.Extremes.Backtesting;

/// <summary>What the recommended radii must cover, and how surely.</summary>
public sealed record CalibrationOptions
{
    private static readonly Flag[] WalkFlags =
    [
        .. BacktestOptions.Flags.Where(flag => flag.Name is not ("ball" or "order" or "delta" or "block" or "seed")),
    ];

    private static readonly OptionTable<CalibrationOptions> OwnFlags = new OptionTable<CalibrationOptions>()
        .Number("order", "The order of the Rényi ball. Default 2.", (options, order) => options with { Order = order })
        .Number(
            "confidence",
            "How sure the cover must be, one-sided. Default 0.95.",
            (options, confidence) => options with { Confidence = confidence })
        .Text(
            "adversaries",
            "Any of fixed-margins, max-stable and unconstrained (the default is all), or none.",
            (options, text) => options with { Adversaries = ParseAdversaries(text) })
        .Number(
            "stress-level",
            "The level of the stress loss's ES. Default 0.95.",
            (options, level) => options with { StressLevel = level })
        .Number(
            "holdout",
            "The least share of the blocks that the joint model must forecast unseen. Default 0.5.",
            (options, share) => options with { Holdout = share })
        .Include(
            JointFitOptions.SubjectFlags,
            options => options.JointFit,
            (options, fit) => options with { Block = fit.Block, Filter = fit.Filter, By = fit.By, Seed = fit.Seed });

    /// <summary>The model and level whose walk-forward record sets the Rényi radius. It has no ball.</summary>
    public BacktestOptions Backtest { get; init; } = new();

    /// <summary>The order of the Rényi ball.</summary>
    public double Order { get; init; } = RenyiBall.DefaultOrder;

    /// <summary>The one-sided confidence of both rules.</summary>
    public double Confidence { get; init; } = 0.95;

    /// <summary>The adversaries to find a budget for.</summary>
    public IReadOnlyList<Adversary> Adversaries { get; init; } = Enum.GetValues<Adversary>();

    /// <summary>The level of the stress loss's ES, for one block.</summary>
    public double StressLevel { get; init; } = 0.95;

    /// <summary>
    /// The least share of the blocks, the latest, that the joint model forecasts unseen. Its window is shortened to
    /// leave them.
    /// </summary>
    public double Holdout { get; init; } = 0.5;

    /// <summary>The joint model's blocks. Null means calendar weeks, or 5 rows where there are no dates.</summary>
    public BlockSize? Block { get; init; }

    /// <summary>Calibrates the budgets for the next block's model, not the long-run one.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool Filter { get; init; }

    /// <inheritdoc cref="JointFitOptions.By"/>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? By { get; init; }

    /// <summary>The seed of the joint fit, the bootstrap and the adversaries.</summary>
    public int Seed { get; init; } = SeededRandom.DefaultSeed;

    internal static IReadOnlyList<Flag> Flags { get; } = [.. WalkFlags, .. OwnFlags];

    /// <summary>The joint model that the budgets are for.</summary>
    internal JointFitOptions JointFit => new() { Block = Block, Filter = Filter, By = By, Seed = Seed };

    /// <summary>
    /// A ball of radius 0 changes no forecast, and makes the walk note the radius that each day would have needed.
    /// </summary>
    internal BacktestOptions WalkWithBall => Backtest with { Risk = Backtest.Risk with { Order = Order, Delta = 0 } };

    /// <summary>
    /// Reads the flags of <c>evt calibrate</c>, named without their dashes, over <paramref name="defaults"/>.
    /// </summary>
    /// <exception cref="InputException">A flag is unknown, unreadable or out of range.</exception>
    public static CalibrationOptions Parse(
        IReadOnlyDictionary<string, string> flags, CalibrationOptions? defaults = null)
    {
        Flag.RefuseUnknown(flags.Keys, Flags);
        var options = defaults ?? new();
        var isGev = flags.GetValueOrDefault("model", options.Backtest.ModelName).Trim()
            .Equals("gev", StringComparison.OrdinalIgnoreCase);
        bool IsOfWalk(string name) =>
            name == "seed" || (isGev && name == "block") || WalkFlags.Any(flag => flag.Name == name);
        var walk = flags.Where(given => IsOfWalk(given.Key)).ToDictionary();
        options = OwnFlags.ReadOwn(flags, options with { Backtest = BacktestOptions.Parse(walk, options.Backtest) });
        options.Check();
        return options;
    }

    /// <summary>Refuses options that no data could make usable.</summary>
    /// <exception cref="InputException">An option is out of range, or the backtest has a ball.</exception>
    public void Check()
    {
        Backtest.Check();
        _ = new RenyiBall(Order, 0);
        var problem = this switch
        {
            { Backtest.Risk.BallInEffect: not null } =>
                "A calibration chooses the ball. Leave it out of the backtest's options.",
            { Confidence: not (>= 0.5 and <= 0.999) } =>
                Invariant($"`confidence` is {Confidence}. Give one from 0.5 to 0.999."),
            { StressLevel: not (>= 0.5 and <= 1 - 1e-12) } =>
                Invariant($"`stress-level` is {StressLevel}. Give a level such as 0.95."),
            { Holdout: not (>= 0.1 and <= 0.9) } =>
                Invariant($"`holdout` is {Holdout}. Give a share of the blocks from 0.1 to 0.9."),
            _ when Adversaries.Distinct().Count() < Adversaries.Count =>
                "`adversaries` repeats a name. Give each at most once.",
            _ => null,
        };
        if (problem is not null)
        {
            throw new InputException(problem);
        }
    }

    private static Adversary[] ParseAdversaries(string text) => text.Trim() == "none"
        ? []
        : [.. text.Split(',').Select(name => OptionText.Choice<Adversary>("adversaries", name))];
}
