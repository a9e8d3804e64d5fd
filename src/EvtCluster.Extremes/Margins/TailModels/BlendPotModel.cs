using EvtCluster.Extremes.Margins.Fitting;
using EvtCluster.Extremes.Volatility;

namespace EvtCluster.Extremes.Margins;

/// <summary>
/// The forecast model for daily market data. On the latest 1,000 losses it divides out the mean of a GJR-GARCH and an
/// exponentially weighted volatility, and fits the top tenth of the residuals with a shape drawn towards 0.15.
/// </summary>
public sealed record BlendPotModel : PeaksModel
{
    internal const int Window = 1000;

    /// <summary>Adds simulated figures for the loss summed over this many observations.</summary>
    public int? Horizon { get; init; }

    /// <inheritdoc/>
    public override TailModel Kind => TailModel.BlendPot;

    /// <inheritdoc/>
    public override string Words => "peaks of residuals from a blended volatility";

    /// <inheritdoc/>
    public override bool IsConditional => true;

    internal override IReadOnlyList<ModelOption> Options => [.. ModelOption.Thresholds, ModelOption.Horizon];

    internal override int Memory => Window;

    internal override double DefaultQuantile => 0.9;

    internal override LossModel ReadFrom(RiskOptions flat) =>
        new BlendPotModel { Threshold = ThresholdRule.ReadFrom(flat), Horizon = flat.Horizon };

    internal override RiskOptions WriteTo(RiskOptions flat) => Threshold.WriteTo(flat) with { Horizon = Horizon };

    internal override GarchFit FitVolatility(ReadOnlySpan<double> losses) => BlendedVolatility.Fit(losses);

    internal override GpdFit FitExcesses(double[] excesses, double threshold, int observations, FitMethod method) =>
        ShrunkShape.Fit(excesses, threshold, observations);
}
