using EvtCluster.Extremes;
using EvtCluster.Extremes.Backtesting;
using EvtCluster.Extremes.Margins;
using EvtCluster.Extremes.Volatility;

namespace EvtCluster.Benchmarks.SideBySide;

/// <summary>
/// McNeil and Frey's walk over ten years: 31 windows, each with a GARCH fit and a tail fitted to its residuals. Ours
/// also runs every test on the forecasts, and R's only counts the breaches.
/// </summary>
internal static class WalkForward
{
    private const int Days = 2528;

    // The answers are the breaches and the mean VaR and ES, which are near 3.
    private const double Tolerance = 2e-3;

    public static Work Work()
    {
        var (law, random) = (new Garch(0, 0.02, 0.08, 0.9), new SeededRandom(SeededRandom.DefaultSeed));
        var (losses, volatility) = (new double[Days], 1.0);
        for (var day = 0; day < Days; day++)
        {
            // Laplace shocks of variance 1, whose tail is heavier than the normal's.
            losses[day] = volatility * (random.NextExponential() - random.NextExponential()) / Math.Sqrt(2);
            volatility = law.NextVolatility(volatility, losses[day]);
        }

        var model = new GarchPotModel { Threshold = ThresholdRule.AtQuantile(0.9) };
        var options =
            new BacktestOptions { Risk = new() { LossModel = model }, Level = 0.99, Window = 1000, Refit = 50 };
        return new Work("walk", "Walk-forward GARCH and GPD, 1,528 forecasts", losses, () =>
        {
            var result = Backtest.Run(new LossSeries(losses), options);
            return () => [result.Breaches, result.MeanValueAtRisk, result.MeanExpectedShortfall!.Value];
        }, Tolerance);
    }
}
