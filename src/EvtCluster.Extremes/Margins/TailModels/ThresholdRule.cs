namespace EvtCluster.Extremes.Margins;

/// <summary>How a threshold is set.</summary>
public sealed record ThresholdRule
{
    private ThresholdRule()
    {
    }

    /// <summary>At the model's usual quantile of the data.</summary>
    public static ThresholdRule Default { get; } = new();

    /// <summary>By sequential tests of fit.</summary>
    public static ThresholdRule Auto { get; } = new() { IsAuto = true };

    internal double? Value { get; private init; }

    internal double? Quantile { get; private init; }

    internal bool IsAuto { get; private init; }

    /// <summary>At a value: in loss units, or in standard deviations where a volatility is divided out.</summary>
    public static ThresholdRule At(double value) => new() { Value = value };

    /// <summary>At the ⌈quantile·n⌉-th smallest value.</summary>
    public static ThresholdRule AtQuantile(double quantile) => new() { Quantile = quantile };

    internal static ThresholdRule ReadFrom(RiskOptions flat) =>
        new() { Value = flat.Threshold, Quantile = flat.ThresholdQuantile, IsAuto = flat.AutoThreshold };

    internal RiskOptions WriteTo(RiskOptions flat) =>
        flat with { Threshold = Value, ThresholdQuantile = Quantile, AutoThreshold = IsAuto };
}
