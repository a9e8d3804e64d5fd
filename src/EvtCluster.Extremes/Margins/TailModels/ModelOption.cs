namespace EvtCluster.Extremes.Margins;

/// <summary>An option that only some models take, in the flat form of <see cref="RiskOptions"/>.</summary>
internal sealed record ModelOption(string Name, Func<RiskOptions, bool> IsGiven, Func<RiskOptions, RiskOptions> Clear)
{
    public static ModelOption Method { get; } =
        new("method", flat => flat.Method != FitMethod.Mle, flat => flat with { Method = FitMethod.Mle });

    public static ModelOption Threshold { get; } =
        new("threshold", flat => flat.Threshold is not null, flat => flat with { Threshold = null });

    public static ModelOption AutoThreshold { get; } =
        new("threshold", flat => flat.AutoThreshold, flat => flat with { AutoThreshold = false });

    public static ModelOption ThresholdQuantile { get; } = new(
        "threshold-quantile",
        flat => flat.ThresholdQuantile is not null,
        flat => flat with { ThresholdQuantile = null });

    public static ModelOption Decluster { get; } =
        new("decluster", flat => flat.Decluster is not null, flat => flat with { Decluster = null });

    public static ModelOption Block { get; } =
        new("block", flat => flat.Block is not null, flat => flat with { Block = null });

    public static ModelOption ReturnPeriods { get; } =
        new("return-periods", flat => flat.ReturnPeriods is not null, flat => flat with { ReturnPeriods = null });

    public static ModelOption Gjr { get; } = new("gjr", flat => flat.Gjr, flat => flat with { Gjr = false });

    public static ModelOption Horizon { get; } =
        new("horizon", flat => flat.Horizon is not null, flat => flat with { Horizon = null });

    public static IReadOnlyList<ModelOption> Thresholds { get; } = [Threshold, AutoThreshold, ThresholdQuantile];

    public static IReadOnlyList<ModelOption> All { get; } =
        [Method, .. Thresholds, Decluster, ReturnPeriods, Block, Gjr, Horizon];
}
