using CsCheck;
using EvtCluster.Extremes.Forecasting;
using static EvtCluster.Extremes.Tests.Forecasting.Books;
using static EvtCluster.Extremes.Tests.OneSeries.Checks;

namespace EvtCluster.Extremes.Tests.Forecasting;

public class ForecastWarningTests
{
    private static readonly double[] Market = Noise(1000, seed: 1), Other = Noise(1000, seed: 2);

    [Fact]
    public void A_short_history_has_no_record_and_no_worst_year()
    {
        var result = Forecast.Run(Sample.Rows(..200), new ForecastOptions());

        Assert.Superset(
            new HashSet<string> { "short-history", "no-backtest", "no-worst-year" }, result.Codes().ToHashSet());
        Assert.True(result is { Backtest: null, Dependence: null, Stressed: null });
        Assert.True(
            result.Rows[0] is { ExpectedShortfall: > 0, WorstDependenceShortfall: null, UndiversifiedShortfall: > 0 });
        Assert.Contains("there are 99", Refusal(Sample.Rows(..99)), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("blend-pot", 2, false)]
    [InlineData("blend-pot", 4, true)]
    [InlineData("blend-pot", 200, true)]
    [InlineData("garch-pot", 60, true)]
    [InlineData("pot", 60, false)]
    public void A_halt_warns_a_model_that_takes_it_for_calm(string model, int rows, bool warns)
    {
        var dates = Dates(1000 + rows, step: 1);
        var warnings = new LossSeries([.. Market, .. new double[rows]], dates)
            .Risk($"model={model} interval=none").Warnings;

        Assert.Equal(warns, warnings.Any(warning =>
            warning.Code == "flat-ending"
                && warning.Message.Contains($"as-of={dates[999]:O}", StringComparison.Ordinal)));
    }

    [Fact]
    public void A_few_unchanged_rows_are_no_halt_where_they_are_common() => Assert.DoesNotContain(
        "flat-ending", Of([.. Market.Select(loss => Math.Round(loss)), 1, 0, 0, 0, 0]).Quick().Codes());

    [Fact]
    public void A_halted_position_is_named()
    {
        var result = Of(Market, [.. Other[..^20], .. new double[20]]).Quick();

        Assert.Contains(
            "'p1'", result.Warnings.Single(each => each.Code == "flat-ending").Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_book_hedged_down_to_rounding_says_so()
    {
        Assert.Contains(
            "hedged-to-noise", Of(Market, [.. Market.Select(loss => -Math.Round(loss, 4))]).Quick().Codes());
        Assert.DoesNotContain("hedged-to-noise", Of(Market, Times(-0.99, Market)).Quick().Codes());
        Assert.Contains("The positions cancel", Refusal(Of(Market, Times(-1, Market))), StringComparison.Ordinal);
    }

    [Fact]
    public void A_hedge_on_prices_in_whole_cents_is_noise_and_a_close_hedge_with_a_basis_is_not()
    {
        var prices = new double[Market.Length + 1];
        prices[0] = 20;
        for (var row = 0; row < Market.Length; row++)
        {
            prices[row + 1] = prices[row] * (1 - (0.01 * Market[row]));
        }

        double[] inCents = [.. prices.Select(price => Math.Round(price, 2))];
        double[] shortLeg = [.. inCents.Zip(inCents[1..], (before, after) => 100 * ((after / before) - 1))];
        double[] withBasis = [.. Market.Zip(Other, (leg, basis) => (0.02 * basis) - leg)];

        Assert.Contains("hedged-to-noise", Of(Market, shortLeg).Quick().Codes());
        Assert.DoesNotContain("hedged-to-noise", Of(Market, withBasis).Quick().Codes());
    }

    [Fact]
    public void A_book_that_seldom_moves_is_not_daily_market_data_and_is_advised_no_option_that_a_forecast_lacks()
    {
        var warnings = Of(Seldom(Other)).Quick().Warnings;

        Assert.Contains(
            warnings,
            warning => warning.Code == "not-daily-market-data"
                && warning.Message.Contains("95% of", StringComparison.Ordinal));
        Assert.Contains(warnings, warning => warning.Code == "poor-fit");
        Assert.DoesNotContain(warnings, warning => warning.Message.Contains("`threshold", StringComparison.Ordinal));
    }

    [Fact]
    public void A_position_that_seldom_moves_has_the_ES_of_its_own_losses()
    {
        var result = Of(Market, Seldom(Other)).Quick();

        Assert.Contains("position-not-fitted", result.Codes());
        Close(Seldom(Other).OrderDescending().Take(10).Average(), result.Contributions[1].ExpectedShortfall, 1e-9);
    }

    [Theory]
    [InlineData(499, true)]
    [InlineData(500, false)]
    public void A_record_of_under_a_year_cannot_pass_the_model(int rows, bool warns) =>
        Assert.Equal(warns, Forecast.Run(Sample.Rows(^rows..), new()).Codes().Contains("short-backtest"));

    [Fact]
    public void A_level_beyond_those_tested_and_a_figure_beyond_a_long_books_value_say_so()
    {
        static IEnumerable<string> CodesAt(double value, params double[] levels) =>
            new PositionLosses(["index"], [new LossSeries(Market) { GreatestPossibleLoss = value }])
                .Quick(new() { Levels = levels }).Codes().Except(["no-backtest"]);

        Assert.Empty(CodesAt(value: 1000, 0.9, 0.999));
        Assert.Equal(["untested-level"], CodesAt(value: 1000, 0.9999));
        Assert.Equal(["loss-exceeds-value"], CodesAt(value: 1, 0.99));
    }

    [Fact]
    public void Zeros_before_a_book_began_are_no_part_of_its_record_or_history()
    {
        var result = Forecast.Run(Of([.. new double[700], .. Market[..600]]), new ForecastOptions());

        Assert.Equal(300, result.Backtest!.Forecasts);
        Assert.Contains(result.Warnings, each => each.Message.Contains("on 600 losses", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(7, RowPeriod.Week)]
    [InlineData(30, RowPeriod.Month)]
    [InlineData(14, RowPeriod.Observation)]
    public void Rows_that_are_not_days_are_named_for_what_they_are(int step, RowPeriod period)
    {
        var book = new PositionLosses(["index"], [new LossSeries(Market[..600], Dates(600, step))]);
        var result = Forecast.Run(book, new ForecastOptions());

        Assert.Equal(period, result.Period);
        Assert.Contains("not-daily-market-data", result.Codes());
        Assert.Contains($"of 300 {period.Noun()}s", result.Ball.Reason, StringComparison.Ordinal);
    }

    [Fact]
    public void Claims_are_not_market_data() =>
        Assert.Contains("not-daily-market-data", Of(Danish.Losses.ToArray()).Quick().Codes());

    [Fact]
    public void A_record_with_too_many_breaches_says_so()
    {
        // The window holds none of the jumps that come after it.
        double[] losses = [.. Market[..500].Select((loss, row) => row >= 250 && row % 20 == 0 ? 50 * row : loss)];

        Assert.Contains("breached-too-often", Forecast.Run(Of(losses), new ForecastOptions()).Codes());
    }

    [Fact]
    public void A_stretch_that_cannot_be_fitted_costs_the_record_and_not_the_forecast()
    {
        var result = Forecast.Run(Of([1, .. new double[1100], .. Market]), new ForecastOptions { Levels = [0.99] });

        Assert.Contains("no-backtest", result.Codes());
        Assert.Equal(Of(Market).Quick().Rows[0].ExpectedShortfall, result.Rows[0].ExpectedShortfall);
    }

    [Fact]
    public void Any_book_gives_an_ordered_ladder_or_a_reason() =>
        Gen.Select(Gen.Int[100, 500], Gen.Int[0, 5].Array[1, 4], PowerOfTen(-8, 12)).Always(drawn =>
        {
            var (count, kinds, unit) = drawn;
            double[] Position(int kind, int k) =>
                Times(unit, [.. Noise(count, count + k).Select((loss, row) => kind switch
                {
                    0 => loss,
                    1 => Math.Round(loss / 3),
                    2 => row % 37 == 0 ? loss : 0,
                    3 => Math.Pow(loss, 5),
                    4 => loss - 20,
                    _ => row == count - 1 ? 1e4 : loss,
                })]);
            ForecastResult result;
            try
            {
                result = Forecast.Run(Of([.. kinds.Select(Position)]), new ForecastOptions());
            }
            catch (InputException)
            {
                Assert.All(kinds, kind => Assert.True(kind is 1 or 2));
                return;
            }

            Assert.NotEmpty(System.Text.Json.JsonSerializer.Serialize(result, EvtJson.Options));
            foreach (var row in result.Rows)
            {
                Assert.False(
                    row.ValueAtRisk > row.ExpectedShortfall || row.ExpectedShortfall > row.RobustExpectedShortfall);
                Assert.False(row.ExpectedShortfall > row.WorstDependenceShortfall);
                Assert.False(row.WorstDependenceShortfall > row.UndiversifiedShortfall);
                Assert.True(row.UndiversifiedShortfall is not null
                    || result.Codes().Any(code => code.StartsWith("infinite", StringComparison.Ordinal)));
            }
        }, 60);

    private static double[] Seldom(double[] losses) => [.. losses.Select((loss, row) => row % 20 == 19 ? loss : 0)];

    private static string Refusal(PositionLosses book) =>
        Assert.Throws<InputException>(() => Forecast.Run(book, new ForecastOptions())).Message;
}
