using CsCheck;
using EvtCluster.Extremes.Forecasting;
using static EvtCluster.Extremes.Tests.Forecasting.Books;
using static EvtCluster.Extremes.Tests.OneSeries.Checks;

namespace EvtCluster.Extremes.Tests.Forecasting;

public class ForecastChangeTests
{
    private static readonly PositionLosses Earlier = Sample.Rows(..^20);

    // From tests/peers/forecast.py.
    [Fact]
    public void With_no_trade_the_change_is_the_markets_and_the_refits_as_SciPy_has_them()
    {
        var parts = ForecastChange.Explain(Earlier, Earlier, Sample, OnePercent).Parts;

        Assert.Equal(0, parts.Positions);
        Assert.Equal(964_430.575 - 882_934.955, parts.Market, 2.0);
        Assert.Equal(967_055.228 - 964_430.575, parts.Model, 2.0);
    }

    [Fact]
    public void On_one_day_the_whole_change_is_the_trades()
    {
        var doubled = Sample.Resized(_ => 2);
        var change = ForecastChange.Explain(Sample, doubled, doubled, OnePercent);

        Assert.Equal((0, 0), (change.Parts.Market, change.Parts.Model));
        Close(967_055.228, change.Parts.Positions, 1e-6);
        Assert.All(change.Lines, line => Assert.Equal((line.Change, 0), (line.Positions, line.MarketAndModel)));
    }

    [Fact]
    public void A_book_revalued_as_a_whole_needs_no_other_parameters()
    {
        var change = ForecastChange.Explain(Sample, Sample, Sample.Resized(_ => 1.1), OnePercent);

        Close(0.1 * change.Before, change.Parts.Market, 1e-9);
        Assert.Equal(0, change.Parts.Model, 1e-6 * change.Before);
    }

    [Fact]
    public void A_wrong_price_shows_as_the_market_and_names_its_line()
    {
        var spoilt = new PositionLosses(Sample.Names, Sample.Series.Select((position, k) => k == 3
            ? new LossSeries([.. position.Losses[..^1], 4e6], position.Dates)
            : position));
        var change = ForecastChange.Explain(Sample.Rows(..^1), Sample.Rows(..^1), spoilt, OnePercent);

        Assert.True(change.Parts.Market > change.Before);
        Assert.Equal(Sample.Names[3], change.Lines[0].Name);
    }

    [Fact]
    public void The_parts_and_the_lines_each_sum_to_the_change() =>
        Gen.Select(Between(-1, 2).Array[12], Gen.Int[150, 1500], Gen.Int[0, 300]).Always(drawn =>
        {
            // The first line is opened, and the last closed.
            var (sizes, rows, later) = drawn;
            var resized = Sample.Resized(k => sizes[k]);
            var old = new PositionLosses(Sample.Names.Skip(1), Sample.Series.Skip(1)).Rows(..rows);
            var now = new PositionLosses(resized.Names.SkipLast(1), resized.Series.SkipLast(1));
            var change = ForecastChange.Explain(old, now.Rows(..rows), now.Rows(..(rows + later)), OnePercent);
            double Shortfall(PositionLosses book) =>
                Forecast.Figures(book.Total, [OnePercent])[0].ExpectedShortfall!.Value;

            Assert.Equal(Shortfall(now.Rows(..(rows + later))) - Shortfall(old), change.Change);
            Assert.Equal(change.Change, change.Parts.Positions + change.Parts.Market + change.Parts.Model, 1e-6);
            Assert.Equal(change.Change, change.Lines.Sum(line => line.Change), 1e-3);
            Assert.Equal(change.Parts.Positions, change.Lines.Sum(line => line.Positions), 1e-3);
            Assert.Equal(0, change.Lines.Single(line => line.Name == Sample.Names[0]).Before);
            Assert.Equal(0, change.Lines.Single(line => line.Name == Sample.Names[^1]).After);
        }, 20);

    [Fact]
    public void Days_in_the_wrong_order_or_with_no_history_in_common_are_refused()
    {
        Assert.Throws<InputException>(() => ForecastChange.Explain(Sample, Sample, Earlier, OnePercent));
        Assert.Throws<InputException>(() =>
            ForecastChange.Explain(Sample.Rows(..500), Sample.Rows(..500), Sample.Rows(600..), OnePercent));
    }

    [Fact]
    public void A_past_scenario_sums_the_losses_between_its_dates()
    {
        var dates = Dates(5, step: 2);
        var book = new PositionLosses(["a", "b"], [new([1, 2, 4, 8, 16], dates), new([0, -1, -1, 0, 0], dates)]);
        var scenario = PastScenario.Of(book, dates[0].AddDays(1), dates[3]);

        Assert.Equal((dates[1], dates[3], 3, 12.0), (scenario.From, scenario.To, scenario.Rows, scenario.Loss));
        Assert.Equal([new("a", 14), new("b", -2)], scenario.Positions);
        Assert.Throws<InputException>(() => PastScenario.Of(book, dates[0].AddDays(1), dates[0].AddDays(1)));
    }
}
