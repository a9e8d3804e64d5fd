namespace EvtCluster.Extremes.Backtesting;

/// <summary>One-day forecasts for a run of days, oldest first, in loss units.</summary>
/// <param name="ValueAtRisk">Each day's VaR.</param>
/// <param name="ExpectedShortfall">Each day's ES; null where it is infinite or the model has none.</param>
public sealed record ForecastPath(IReadOnlyList<double> ValueAtRisk, IReadOnlyList<double?> ExpectedShortfall)
{
    internal static ForecastPath Join(IReadOnlyList<ForecastPath> paths) =>
        new([.. paths.SelectMany(path => path.ValueAtRisk)], [.. paths.SelectMany(path => path.ExpectedShortfall)]);
}
