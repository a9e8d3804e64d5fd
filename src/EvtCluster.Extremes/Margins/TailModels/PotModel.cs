using EvtCluster.Extremes.Margins.Analysis;

namespace EvtCluster.Extremes.Margins;

/// <summary>Peaks over a threshold, by default the 0.95 quantile: the long-run risk of one observation.</summary>
public sealed record PotModel : PeaksModel
{
    /// <summary>How the tail is estimated.</summary>
    public FitMethod Method { get; init; }

    /// <summary>Fits only each cluster's peak; a cluster ends after this many rows below the threshold.</summary>
    public int? Decluster { get; init; }

    /// <inheritdoc/>
    public override TailModel Kind => TailModel.Pot;

    /// <inheritdoc/>
    public override string Words => "peaks over a threshold";

    internal override IReadOnlyList<ModelOption> Options =>
    [
        ModelOption.Method, .. ModelOption.Thresholds, ModelOption.Decluster, ModelOption.Block,
        ModelOption.ReturnPeriods,
    ];

    internal override IReadOnlyList<ModelOption> Inherited =>
        [ModelOption.Method, ModelOption.AutoThreshold, ModelOption.ThresholdQuantile, ModelOption.ReturnPeriods];

    internal override LossModel ReadFrom(RiskOptions flat) =>
        new PotModel { Threshold = ThresholdRule.ReadFrom(flat), Method = flat.Method, Decluster = flat.Decluster };

    internal override RiskOptions WriteTo(RiskOptions flat) =>
        Threshold.WriteTo(flat) with { Method = Method, Decluster = Decluster };

    internal override void Check(RiskOptions options) => RiskRules.CheckBlockIsAUnit(options);
}
