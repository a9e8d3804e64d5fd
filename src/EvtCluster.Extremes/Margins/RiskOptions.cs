using System.Text.Json.Serialization;
using EvtCluster.Extremes.Margins.Analysis;
using EvtCluster.Extremes.Robustness;

namespace EvtCluster.Extremes.Margins;

/// <summary>How sampling uncertainty is measured.</summary>
public enum IntervalMethod
{
    /// <summary>The profile likelihood.</summary>
    Profile,

    /// <summary>The estimate plus and minus a multiple of its standard error.</summary>
    Delta,

    /// <summary>Bias-corrected percentiles of refits to samples drawn from the fitted law.</summary>
    Bootstrap,

    /// <summary>No intervals.</summary>
    None,
}

/// <summary>How a Rényi ball's order is chosen from the data.</summary>
public enum OrderRule
{
    /// <summary>So that the worst-case shape is one standard error above the fitted one.</summary>
    Auto,

    /// <summary>By cross-validation on small batches.</summary>
    Cv,
}

/// <summary>How a Rényi ball's radius is chosen from the data.</summary>
public enum DeltaRule
{
    /// <summary>The nearest-neighbour estimate of the data's divergence from the fit, at least 0.</summary>
    Auto,

    /// <summary>That estimate's one-sided 95% upper bound.</summary>
    AutoUpper,
}

/// <summary>
/// What <see cref="RiskAnalysis"/> is asked for. An option that does not apply to the model is refused, not ignored.
/// The model's own options lie flat here, as flags and JSON spell them; code sets them through <see cref="LossModel"/>.
/// </summary>
public sealed record RiskOptions
{
    /// <summary>The model with its own options. Setting it drops those of any other model.</summary>
    [JsonIgnore]
    public LossModel LossModel
    {
        get => LossModel.Of(Model).ReadFrom(this);
        init
        {
            var unit = value.Options.Contains(ModelOption.Block) ? Block : null;
            var flat = value.WriteTo(new RiskOptions { Block = unit });
            (Model, Method, Block, PerObservation) = (value.Kind, flat.Method, flat.Block, flat.PerObservation);
            (Threshold, ThresholdQuantile, AutoThreshold) =
                (flat.Threshold, flat.ThresholdQuantile, flat.AutoThreshold);
            (Decluster, Gjr, Horizon) = (flat.Decluster, flat.Gjr, flat.Horizon);
        }
    }

    /// <summary>The kind of model.</summary>
    public TailModel Model { get; init; }

    /// <summary>The fitting method.</summary>
    public FitMethod Method { get; init; }

    /// <summary>The threshold: in loss units, or in standard deviations for GARCH residuals.</summary>
    public double? Threshold { get; init; }

    /// <summary>The threshold as a quantile of the data; the model's own when none is chosen.</summary>
    public double? ThresholdQuantile { get; init; }

    /// <summary>Whether sequential goodness-of-fit tests choose the threshold.</summary>
    public bool AutoThreshold { get; init; }

    /// <summary>
    /// Fits only the peak of each cluster of exceedances; a cluster ends after this many rows below the threshold.
    /// </summary>
    public int? Decluster { get; init; }

    /// <summary>The blocks of a GEV fit. With a threshold, the unit of the return periods.</summary>
    public BlockSize? Block { get; init; }

    /// <summary>Levels of VaR and ES; 0.99 and 0.999 when neither these nor return periods are given.</summary>
    public double[]? Levels { get; init; }

    /// <summary>Return periods, in blocks where there is a block and else in observations.</summary>
    public double[]? ReturnPeriods { get; init; }

    /// <summary>
    /// The time in which the rows, taken as events, were gathered. It is for return periods in calendar blocks, and by
    /// default runs from the first event's block to the last one's.
    /// </summary>
    public EventSpan? Span { get; init; }

    /// <summary>Whether a GEV fit's levels are those of one observation, not of a block's maximum.</summary>
    public bool PerObservation { get; init; }

    /// <summary>Losses whose probability of being exceeded is wanted.</summary>
    public double[]? Exceed { get; init; }

    /// <summary>The ball of the robust figures. An order or a radius alone implies a Rényi ball.</summary>
    public BallKind? Ball { get; init; }

    /// <summary>A Rényi ball's order; 2 unless this or <see cref="OrderRule"/> is given.</summary>
    public double? Order { get; init; }

    /// <summary>Chooses the order from the data.</summary>
    public OrderRule? OrderRule { get; init; }

    /// <summary>
    /// The ball's radius. A Rényi ball with neither this nor a rule takes the upper bound of the data's own divergence.
    /// </summary>
    public double? Delta { get; init; }

    /// <summary>Chooses a Rényi ball's radius from the data.</summary>
    public DeltaRule? DeltaRule { get; init; }

    /// <summary>
    /// The intervals' method; by default the profile likelihood, or the bootstrap for a fit by moments.
    /// </summary>
    public IntervalMethod? Interval { get; init; }

    /// <summary>The intervals' two-sided confidence.</summary>
    public double Confidence { get; init; } = 0.95;

    /// <summary>The number of bootstrap samples.</summary>
    public int Resamples { get; init; } = 999;

    /// <summary>The weight λ in [0, 1] of mean + λ × semideviation.</summary>
    public double SemideviationWeight { get; init; } = 1;

    /// <summary>Whether the GARCH filter lets losses raise volatility more than gains do (GJR).</summary>
    public bool Gjr { get; init; }

    /// <summary>Adds simulated GARCH figures for the loss summed over this many observations, such as 10.</summary>
    public int? Horizon { get; init; }

    /// <summary>The seed of everything simulated.</summary>
    public int Seed { get; init; } = SeededRandom.DefaultSeed;

    internal static IReadOnlyList<Flag> Flags => RiskFlags.Table;

    internal BallKind? BallInEffect =>
        Ball ?? (Order is null && OrderRule is null && Delta is null && DeltaRule is null ? null : BallKind.Renyi);

    /// <summary>
    /// Reads the flags of <c>evt risk</c>, named without their dashes, over <paramref name="defaults"/>.
    /// </summary>
    /// <exception cref="InputException">A flag is unknown or unreadable, or two contradict each other.</exception>
    public static RiskOptions Parse(IReadOnlyDictionary<string, string> flags, RiskOptions? defaults = null)
    {
        var options = RiskFlags.Read(flags, defaults ?? new RiskOptions());
        options.Check();
        return options;
    }

    /// <summary>Refuses options that no data could make usable.</summary>
    /// <exception cref="InputException">An option is out of range, or two contradict each other.</exception>
    public void Check() => RiskRules.Check(this);
}
