namespace EvtCluster.Extremes.Volatility;

/// <summary>Where a filter's recursions stand before a loss, in loss units.</summary>
/// <param name="Garch">The GARCH volatility.</param>
/// <param name="Smoothed">The exponentially weighted one; null unless the two are blended.</param>
internal readonly record struct VolatilityState(double Garch, double? Smoothed)
{
    public double Volatility => Smoothed is { } smoothed ? (Garch + smoothed) / 2 : Garch;

    public VolatilityState After(double loss, Garch model) => new(
        model.NextVolatility(Garch, loss),
        Smoothed is { } last ? Math.Sqrt(SmoothedVolatility.NextVariance(last * last, loss - model.Mean)) : null);
}
