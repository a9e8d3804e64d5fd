using EvtCluster.Extremes.Volatility;

namespace EvtCluster.Extremes.Margins;

/// <summary>Peaks over a threshold on GARCH(1,1) residuals (McNeil and Frey): the next observation's risk.</summary>
public sealed record GarchPotModel : PeaksModel
{
    /// <summary>How the residuals' tail is estimated.</summary>
    public FitMethod Method { get; init; }

    /// <summary>Fits only each cluster's peak; a cluster ends after this many rows below the threshold.</summary>
    public int? Decluster { get; init; }

    /// <summary>Whether losses and gains move volatility differently (GJR).</summary>
    public bool Gjr { get; init; }

    /// <summary>Adds simulated figures for the loss summed over this many observations.</summary>
    public int? Horizon { get; init; }

    /// <inheritdoc/>
    public override TailModel Kind => TailModel.GarchPot;

    /// <inheritdoc/>
    public override string Words => "peaks of GARCH residuals";

    /// <inheritdoc/>
    public override bool IsConditional => true;

    internal override IReadOnlyList<ModelOption> Options =>
        [ModelOption.Method, .. ModelOption.Thresholds, ModelOption.Decluster, ModelOption.Gjr, ModelOption.Horizon];

    internal override IReadOnlyList<ModelOption> Inherited =>
        [ModelOption.Method, ModelOption.AutoThreshold, ModelOption.ThresholdQuantile];

    internal override LossModel ReadFrom(RiskOptions flat) => new GarchPotModel
    {
        Threshold = ThresholdRule.ReadFrom(flat),
        Method = flat.Method,
        Decluster = flat.Decluster,
        Gjr = flat.Gjr,
        Horizon = flat.Horizon,
    };

    internal override RiskOptions WriteTo(RiskOptions flat) =>
        Threshold.WriteTo(flat) with { Method = Method, Decluster = Decluster, Gjr = Gjr, Horizon = Horizon };

    internal override GarchFit FitVolatility(ReadOnlySpan<double> losses) => GarchFitter.Fit(losses, Gjr);
}
