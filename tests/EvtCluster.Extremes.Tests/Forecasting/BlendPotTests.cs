using EvtCluster.Extremes.Backtesting;
using EvtCluster.Extremes.Margins;
using EvtCluster.Extremes.Volatility;
using static EvtCluster.Extremes.Tests.Forecasting.Books;
using static EvtCluster.Extremes.Tests.OneSeries.Checks;

namespace EvtCluster.Extremes.Tests.Forecasting;

public class BlendPotTests
{
    private const string Blend = "model=blend-pot levels=0.99";

    // From tests/peers/forecast.py.
    [Fact]
    public void The_sample_books_figures_agree_with_SciPy()
    {
        var result = Sample.Total.Risk(Blend);

        Close(768_577.377, result.Rows[0].ValueAtRisk, 1e-6);
        Close(967_055.228, result.Rows[0].ExpectedShortfall, 1e-6);
        Assert.Equal((2528, 1000, 100), (result.Observations, result.Fit.Window, result.Fit.Exceedances));
        Assert.Empty(result.Warnings);
    }

    // From tests/peers/forecast.py. The lower peak gives an ES that is a fifth higher.
    [Fact]
    public void Of_two_peaks_in_the_likelihood_the_higher_is_found() => Close(
        204_634.56,
        Sample.Series[Sample.Names.ToList().IndexOf("C")].Slice(..1938).Risk(Blend).Rows[0].ExpectedShortfall,
        1e-4);

    [Fact]
    public void Changing_any_loss_after_a_day_leaves_that_days_forecast_unchanged()
    {
        const int window = 250;
        var losses = Sample.Total.Losses[..(window + 25)].ToArray();
        var options = BacktestOptions.Parse(Flags($"model=blend-pot window={window} refit=10 delta=0.01"));
        var before = Backtest.Run(new LossSeries(losses), options).Days;
        for (var day = 0; day < before.Losses.Count - 1; day++)
        {
            // The forecast numbered day is made the evening before the loss of that number.
            double[] changed = [.. losses];
            changed[window + day] += 3e6;
            var after = Backtest.Run(new LossSeries(changed), options).Days;

            Assert.Equal(before.Nominal.ValueAtRisk.Take(day + 1), after.Nominal.ValueAtRisk.Take(day + 1));
            Assert.Equal(before.Nominal.ExpectedShortfall.Take(day + 1), after.Nominal.ExpectedShortfall.Take(day + 1));
            Assert.Equal(before.Robust!.ValueAtRisk.Take(day + 1), after.Robust!.ValueAtRisk.Take(day + 1));
            Assert.NotEqual(before.Nominal.ValueAtRisk[day + 1], after.Nominal.ValueAtRisk[day + 1]);
        }
    }

    [Fact]
    public void A_short_books_storms_are_the_long_books_with_the_weights_swapped()
    {
        var (held, sold) =
            (Sample.Total.Risk(Blend).Volatility!, Sample.Resized(_ => -1).Total.Risk(Blend).Volatility!);

        Assert.True(held.Parameters.Gamma > 0.05);
        Assert.Equal(held.Parameters.Alpha + held.Parameters.Gamma, sold.Parameters.Alpha, 1e-6);
        Assert.Equal(-held.Parameters.Gamma, sold.Parameters.Gamma, 1e-6);
        Close(held.NextVolatility, sold.NextVolatility, 1e-6);
    }

    [Fact]
    public void The_interval_is_where_the_likelihood_with_its_prior_has_fallen_by_the_critical_value()
    {
        var result = Sample.Total.Risk(Blend);
        var law = result.Fit.Peaks!.Distribution;
        var peaks = result.Volatility!.Residuals.ToArray().Where(residual => residual > law.Location).ToArray();
        double Profile(double shape) =>
            -Least(scale => -peaks.Sum(new Gpd(law.Location, scale, shape).LogDensity), 0.3, 0.8);

        // The prior has the information of 100 exceedances at a shape of 0.15, and puts the peak at the fit.
        var slope = (Profile(law.Shape + 1e-4) - Profile(law.Shape - 1e-4)) / 2e-4;
        var centre = law.Shape - (slope * 1.15 * 1.15 / 100);
        double Posterior(double shape) => Profile(shape) - (50 * Math.Pow((shape - centre) / 1.15, 2));
        Assert.Equal(0.15, centre, 0.03);
        Assert.All(
            [result.Fit.ShapeBounds!.Low, result.Fit.ShapeBounds.High],
            end => Close(3.841458820694124 / 2, Posterior(law.Shape) - Posterior(end!.Value), 1e-4));
    }

    [Theory]
    [InlineData("interval=delta")]
    [InlineData("interval=bootstrap resamples=199")]
    [InlineData("order=auto")]
    [InlineData("order=cv delta=0.01")]
    [InlineData("ball=wasserstein delta=100")]
    public void It_has_every_interval_and_ball(string flags)
    {
        var row = Sample.Total.Risk($"{Blend} {flags}").Rows[0];

        Assert.InRange(row.ValueAtRiskBounds!.Low!.Value, 0.8 * row.ValueAtRisk!.Value, 0.97 * row.ValueAtRisk.Value);
        Assert.InRange(row.ValueAtRiskBounds.High!.Value, 1.03 * row.ValueAtRisk.Value, 1.25 * row.ValueAtRisk.Value);
        Assert.Equal(!flags.StartsWith("interval", StringComparison.Ordinal), row.RobustValueAtRisk >= row.ValueAtRisk);
    }

    [Fact]
    public void A_simulated_path_follows_both_volatilities()
    {
        // With one residual there is one path: 2 × 2, then 2 × the mean of the two recursions.
        var fit = new GarchFit
        {
            Parameters = new Garch(0, 0.1, 0.05, 0.8, 0.1),
            Asymmetric = true,
            LogLikelihood = 0,
            NextVolatility = 2,
            Blend = new VolatilityBlend(1, 3),
            Residuals = new double[] { 2 },
        };
        var second = Math.Sqrt(0.1 + (0.15 * 16) + 0.8) + Math.Sqrt((0.06 * 16) + (0.94 * 9));

        Close(4 + second, GarchSimulation.TotalLosses(fit, null, days: 2, paths: 1, seed: 1)[0], 1e-14);
    }

    [Fact]
    public void A_horizon_warns_of_autocorrelation_and_of_a_loss_beyond_a_long_books_value()
    {
        var noise = Noise(1001, seed: 1);
        string[] Codes(IEnumerable<double> losses, double? value) =>
            new LossSeries(losses) { GreatestPossibleLoss = value }.Risk($"{Blend} horizon=3").Codes();

        Assert.Empty(Codes(noise, value: 100));
        Assert.Equal(["loss-exceeds-value"], Codes(noise, value: 5));
        Assert.Contains("autocorrelated", Codes(noise.Zip(noise[1..], (last, next) => next + (0.25 * last)), null));
    }

    [Fact]
    public void A_smoothed_volatility_starts_at_the_first_years_and_has_a_floor()
    {
        var path = SmoothedVolatility.Of([.. Enumerable.Repeat(2.0, 250), 4, .. new double[249]]);

        Close(2, path[250], 1e-12);
        Close(Math.Sqrt((0.06 * 16) + (0.94 * 4)), path[251], 1e-12);
        Close(0.1 * Math.Sqrt(1016 / 500.0), path[500], 1e-12);
    }
}
