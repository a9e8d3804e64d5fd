using EvtCluster.Extremes.Margins.Analysis;
using EvtCluster.Extremes.Volatility;

namespace EvtCluster.Extremes.Margins;

/// <summary>The kinds of <see cref="LossModel"/>, as options and results name them.</summary>
public enum TailModel
{
    /// <summary>See <see cref="PotModel"/>.</summary>
    Pot,

    /// <summary>See <see cref="GevModel"/>.</summary>
    Gev,

    /// <summary>See <see cref="GarchPotModel"/>.</summary>
    GarchPot,

    /// <summary>See <see cref="BlendPotModel"/>.</summary>
    BlendPot,

    /// <summary>See <see cref="HistoricalModel"/>.</summary>
    Historical,
}

/// <summary>
/// A model of a series' losses with its own options: how it is fitted, what it forecasts and what it is called. Risk,
/// backtests and reports ask the model, and know none by its kind.
/// </summary>
public abstract record LossModel
{
    private protected LossModel()
    {
    }

    /// <summary>Which model this is.</summary>
    public abstract TailModel Kind { get; }

    /// <summary>Its name as an option's value, such as <c>garch-pot</c>.</summary>
    public string Name => OptionText.Name(Kind);

    /// <summary>Its name in words, such as "peaks over a threshold".</summary>
    public abstract string Words { get; }

    /// <summary>
    /// Whether its figures are those of the next observation at today's volatility, not long-run ones.
    /// </summary>
    public virtual bool IsConditional => false;

    /// <summary>One of each kind, with its defaults.</summary>
    internal static IReadOnlyList<LossModel> All { get; } =
        [new PotModel(), new GevModel(BlockSize.Year), new GarchPotModel(), new BlendPotModel(), new HistoricalModel()];

    /// <summary>Which of the options that only some models take are this one's.</summary>
    internal abstract IReadOnlyList<ModelOption> Options { get; }

    /// <summary>Those of its options that it takes over from another model's defaults.</summary>
    internal virtual IReadOnlyList<ModelOption> Inherited => [];

    /// <summary>Whether a level is that of a block's maximum, not of one observation.</summary>
    internal virtual bool LevelsAreOfBlocks => false;

    /// <summary>The same model with levels of one observation, which is what a backtest scores.</summary>
    internal virtual LossModel OfOneObservation => this;

    /// <summary>The most of the latest losses that it is fitted to.</summary>
    internal virtual int Memory => int.MaxValue;

    /// <summary>Whose loss its figures are, such as "the next day".</summary>
    /// <param name="period">What one row spans, such as "day".</param>
    public virtual string Subject(string period) => IsConditional ? $"the next {period}" : $"one {period}";

    internal static LossModel Of(TailModel kind) => All.FirstOrDefault(model => model.Kind == kind)
        ?? throw new InputException($"There is no `model` number {(int)kind}. Choose one of the named ones.");

    /// <summary>This kind of model, with its options taken from their flat form.</summary>
    internal abstract LossModel ReadFrom(RiskOptions flat);

    /// <summary>Sets this model's options in a flat form that has none.</summary>
    internal abstract RiskOptions WriteTo(RiskOptions flat);

    /// <summary>Refuses what this model cannot do, beyond options that it does not take.</summary>
    internal virtual void Check(RiskOptions options)
    {
    }

    /// <summary>The volatility that is divided out before the law is fitted, if any.</summary>
    internal virtual GarchFit? FitVolatility(ReadOnlySpan<double> losses) => null;

    /// <summary>Fits the losses or, after <see cref="FitVolatility"/>, their residuals.</summary>
    internal abstract FittedLaw FitLaw(LossSeries series, RiskOptions options, CancellationToken cancellation);
}
