using EvtCluster.Extremes.Adversaries;
using EvtCluster.Extremes.Margins;
using EvtCluster.Extremes.Robustness;
using static System.FormattableString;

namespace EvtCluster.Extremes.Backtesting;

/// <summary>What the recommended radii must cover, and how surely.</summary>
public sealed record CalibrationOptions
{
    private static readonly Flag[] WalkFlags =
        [.. BacktestOptions.Flags.Where(flag => flag.Name is not ("ball" or "order" or "delta" or "block"))];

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

    /// <summary>The latest share of the blocks, which the joint model does not see and must cover.</summary>
    public double Holdout { get; init; } = 0.5;

    /// <summary>The joint model's blocks. Null means calendar weeks, or 5 rows where there are no dates.</summary>
    public BlockSize? Block { get; init; }

    /// <summary>The seed of the joint fit, the bootstrap and the adversaries.</summary>
    public int Seed { get; init; } = SeededRandom.DefaultSeed;

    internal static IReadOnlyList<Flag> Flags { get; } =
    [
        .. WalkFlags,
        new("order", "The order of the Rényi ball. Default 2."),
        new("confidence", "How sure the cover must be, one-sided. Default 0.95."),
        new("adversaries", "Any of fixed-margins, max-stable and unconstrained (the default is all), or none."),
        new("stress-level", "The level of the stress loss's ES. Default 0.95."),
        new("holdout", "The latest share of the blocks that the joint model must cover unseen. Default 0.5."),
        new("block", "The joint model's blocks, and those of `model=gev`: "
            + "a number of rows, week (the default), month, quarter or year."),
    ];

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
        var walk = flags.Where(given =>
            WalkFlags.Any(flag => flag.Name == given.Key) || (isGev && given.Key == "block")).ToDictionary();
        options = flags.Aggregate(
            options with { Backtest = BacktestOptions.Parse(walk, options.Backtest) }, (read, flag) => flag.Key switch
            {
                "order" => read with { Order = OptionText.Number(flag.Key, flag.Value) },
                "confidence" => read with { Confidence = OptionText.Number(flag.Key, flag.Value) },
                "adversaries" when flag.Value.Trim() == "none" => read with { Adversaries = [] },
                "adversaries" =>
                    read with { Adversaries =
                        [.. flag.Value.Split(',').Select(name => OptionText.Choice<Adversary>(flag.Key, name))] },
                "stress-level" => read with { StressLevel = OptionText.Number(flag.Key, flag.Value) },
                "holdout" => read with { Holdout = OptionText.Number(flag.Key, flag.Value) },
                "block" => read with { Block = BlockSize.Parse(flag.Value) },
                "seed" => read with { Seed = OptionText.Integer(flag.Key, flag.Value) },
                _ => read,
            });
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
}
