using EvtCluster.Extremes.Adversaries;
using EvtCluster.Extremes.Dependence;
using static System.FormattableString;

namespace EvtCluster.Extremes.Backtesting.Joint;

/// <summary>Which joint model's forecasts of the stress loss are tested, and how they walk forward.</summary>
public sealed record JointBacktestOptions
{
    internal const int LeastWindow = 20;

    /// <summary>
    /// The blocks, filter, groups and seed. Every window is fitted by the one-layer dMNN, and by default in 200 steps:
    /// a window has too few blocks to gain from more.
    /// </summary>
    public JointFitOptions Fit { get; init; } = new();

    /// <summary>The level of the VaR and ES of one block's stress loss.</summary>
    public double Level { get; init; } = 0.95;

    /// <summary>The latest blocks that each fit sees. Null means half of them, from 50 to 200.</summary>
    public int? Window { get; init; }

    /// <summary>
    /// The blocks between fits. Null means 50, or a twentieth of a longer record. With the filter, the volatilities
    /// still follow every loss.
    /// </summary>
    public int? Refit { get; init; }

    /// <summary>
    /// Whose worst case is scored too. It is trained afresh at each fit, and needs one of the budgets.
    /// </summary>
    public Adversary? Adversary { get; init; }

    /// <summary>The adversary's budget for every block, in loss units.</summary>
    public double? Delta { get; init; }

    /// <summary>Its budget as a share of each block's summed GEV scales, so that it follows volatility.</summary>
    public double? DeltaShare { get; init; }

    internal static OptionTable<JointBacktestOptions> Flags { get; } = new OptionTable<JointBacktestOptions>()
        .Include(JointFitOptions.SubjectFlags, options => options.Fit, (options, fit) => options with { Fit = fit })
        .Number(
            "level",
            "The level of the VaR and ES of a block's stress loss. Default 0.95.",
            (options, level) => options with { Level = level })
        .Integer(
            "window",
            "The latest blocks that each fit sees. Default 200, or half of a shorter record.",
            (options, blocks) => options with { Window = blocks })
        .Integer(
            "refit",
            "The blocks between fits. Default 50, or a twentieth of a longer record.",
            (options, blocks) => options with { Refit = blocks })
        .Choice<Adversary>(
            "adversary",
            "Score this adversary's worst case too: fixed-margins, max-stable or unconstrained.",
            (options, adversary) => options with { Adversary = adversary })
        .Number("delta", "The adversary's budget, in loss units.", (options, delta) => options with { Delta = delta })
        .Number(
            "delta-share",
            "The budget as a share of each block's scale, as a calibration gives it.",
            (options, share) => options with { DeltaShare = share })
        .Include(JointFitOptions.SizeFlags, options => options.Fit, (options, fit) => options with { Fit = fit });

    /// <summary>Reads the flags of <c>evt joint backtest</c>, named without their dashes, over the defaults.</summary>
    /// <exception cref="InputException">A flag is unknown or unreadable, or two contradict each other.</exception>
    public static JointBacktestOptions Parse(
        IReadOnlyDictionary<string, string> flags, JointBacktestOptions? defaults = null)
    {
        var options = Flags.Read(flags, defaults ?? new());
        options.Check();
        return options;
    }

    /// <summary>Refuses options that no data could make usable.</summary>
    /// <exception cref="InputException">An option is out of range, or two contradict each other.</exception>
    public void Check()
    {
        Fit.Checked();
        var problem = this switch
        {
            { Level: not (>= 0.5 and < 1) } => Invariant($"`level` is {Level}. Give a level such as 0.95."),
            { Window: < LeastWindow } => $"`window` is {Window}. Give at least {LeastWindow} blocks, such as 200.",
            { Refit: < 1 } => $"`refit` is {Refit}. Give the blocks between fits, from 1 up.",
            { Delta: not null, DeltaShare: not null } => "`delta` and `delta-share` are both given. Drop one.",
            { Adversary: not null, Delta: null, DeltaShare: null } =>
                "`adversary` has no budget. Give `delta` in loss units, or `delta-share`.",
            { Adversary: null } when (Delta ?? DeltaShare) is not null =>
                "There is a budget but no `adversary`. Choose fixed-margins, max-stable or unconstrained.",
            { DeltaShare: not (null or (>= 0 and <= 1000)) } =>
                Invariant($"`delta-share` is {DeltaShare}. Give a share from 0 to 1000, such as 0.1."),
            _ => null,
        };
        if (problem is not null)
        {
            throw new InputException(problem);
        }

        Request(scale: 1).Check();
    }

    /// <summary>The adversary's task in a block whose model has these summed scales.</summary>
    internal StressRequest Request(double scale) => new()
    {
        Level = Level,
        Adversary = Adversary ?? default,
        Delta = Delta ?? (DeltaShare * scale) ?? 0,
        Seed = Fit.Seed,
    };
}
