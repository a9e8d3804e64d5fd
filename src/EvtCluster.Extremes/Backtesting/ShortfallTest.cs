using EvtCluster.Extremes.Numerics;

namespace EvtCluster.Extremes.Backtesting;

/// <summary>
/// Acerbi and Székely's second test of an ES forecast. It reacts to both the number and the size of breaches.
/// </summary>
/// <param name="Statistic">
/// Z₂ = 1 - Σ (breaching loss / ES) / (days × tail): 0 is due, and below 0 the ES was too low.
/// </param>
/// <param name="PValue">
/// The simulated chance of a statistic this low if the forecasts were right. Too high an ES does not fail.
/// </param>
/// <param name="StandardError">Of the p-value, from the simulation.</param>
/// <param name="Simulations">The number of records simulated.</param>
public sealed record ShortfallTest(double Statistic, double PValue, double StandardError, int Simulations)
{
    private const long Stream = 0xAC5E;
    private const int MostSimulations = 9999, FewestSimulations = 499;
    private const double BreachesToSimulate = 2e6;

    /// <summary>
    /// A right forecast is simulated as a breach with the level's chance, and beyond the VaR a generalised Pareto
    /// excess with that day's shape and the mean that its ES implies. For a fitted tail this is the forecast law
    /// itself. Each ES must be positive.
    /// </summary>
    internal static ShortfallTest Of(
        ReadOnlySpan<double> losses,
        ForecastPath forecasts,
        double[] shapes,
        Level level,
        int seed,
        CancellationToken cancellation)
    {
        double[] valueAtRisk = [.. forecasts.ValueAtRisk],
            shortfall = [.. forecasts.ExpectedShortfall.Select(figure => figure!.Value)];
        var observed = 0.0;
        for (var day = 0; day < losses.Length; day++)
        {
            observed += losses[day] > valueAtRisk[day] ? losses[day] / shortfall[day] : 0;
        }

        var (random, due, hazard) =
            (new SeededRandom(seed, Stream), losses.Length * level.Tail, -Precise.Log1p(-level.Tail));
        var simulations = (int)Math.Clamp(BreachesToSimulate / due, FewestSimulations, MostSimulations);
        var asLow = 0;
        for (var simulation = 0; simulation < simulations; simulation++)
        {
            cancellation.ThrowIfCancellationRequested();

            // The wait for the next breach is geometric, so the days between need no draw.
            var sum = 0.0;
            for (var next = -1.0; (next += Math.Ceiling(random.NextExponential() / hazard)) < losses.Length;)
            {
                var day = (int)next;
                var excess = (1 - shapes[day]) * Precise.ScaledExpm1(shapes[day], random.NextExponential());
                sum += (valueAtRisk[day] + ((shortfall[day] - valueAtRisk[day]) * excess)) / shortfall[day];
            }

            asLow += sum >= observed ? 1 : 0;
        }

        var chance = (asLow + 1.0) / (simulations + 1);
        return new ShortfallTest(
            1 - (observed / due), chance, Math.Sqrt(chance * (1 - chance) / simulations), simulations);
    }
}
