using EvtCluster.Extremes;
using EvtCluster.Extremes.Forecasting;
using EvtCluster.Extremes.Margins;
using EvtCluster.Extremes.Positions;

namespace EvtCluster.Tables.Tests;

/// <summary>Properties of seeded random books of every valuation, in three currencies.</summary>
public sealed class BookPropertyTests
{
    private const int Days = 300;
    private static readonly BookOptions Options = new() { Base = "GBP" };
    private static readonly DateOnly[] Dates = [.. Files.Weekdays(Days)];

    public static TheoryData<int> Seeds => [1, 2, 3, 4];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Splitting_a_line_in_two_changes_no_figure(int seed)
    {
        var (lines, market, rates) = RandomBook(seed);
        PositionLine Part(PositionLine line, double share) => line with
        {
            Id = $"{line.Asset} {share}",
            Exposure = share * line.Exposure,
            Quantity = share * line.Quantity,
            Gamma = share * line.Gamma,
        };
        var split = lines.SelectMany(line => new[] { Part(line, 1.75), Part(line, -0.75) });
        AssertSameFigures(
            ValuedBook.Of(lines, market, Options, new(rates)), ValuedBook.Of(split, market, Options, new(rates)));
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Reordering_the_lines_changes_no_figure(int seed)
    {
        var (lines, market, rates) = RandomBook(seed);
        var random = new SeededRandom(seed);
        var shuffled = lines.OrderBy(_ => random.NextUniform());
        AssertSameFigures(
            ValuedBook.Of(lines, market, Options, new(rates)), ValuedBook.Of(shuffled, market, Options, new(rates)));
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Quoting_the_rates_the_other_way_round_changes_no_figure(int seed)
    {
        var (lines, market, rates) = RandomBook(seed);
        var inverse = rates.Series.Select(pair => new MarketSeries(
            $"{pair.Name[3..]}/{pair.Name[..3]}",
            ValueKind.Prices,
            Array.ConvertAll(pair.Values.ToArray(), rate => 1 / rate)));
        AssertSameFigures(
            ValuedBook.Of(lines, market, Options, new(rates)),
            ValuedBook.Of(lines, market, Options, new(new(inverse, Dates))));
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void The_groups_contributions_sum_to_the_books_shortfall(int seed)
    {
        var (lines, market, rates) = RandomBook(seed);
        var forecast = Forecast.Run(
            ValuedBook.Of(lines, market, Options, new(rates)).Losses, new ForecastOptions { By = "desk" });
        var shortfall = forecast.Rows[0].ExpectedShortfall!.Value;
        Assert.Equal(3, forecast.Groups!.Count);
        Assert.Equal(shortfall, forecast.Groups!.Sum(group => group.Contribution)!.Value, 1e-9 * shortfall);
    }

    [Fact]
    public void Carrying_scattered_gaps_in_500_assets_keeps_the_value_at_risk_of_complete_data()
    {
        const int Assets = 500, Rows = 2500;
        var random = new SeededRandom(SeededRandom.DefaultSeed);
        var common = Enumerable.Range(0, Rows).Select(_ => 0.01 * random.NextNormal()).ToArray();
        MarketSeries[] complete = [.. Enumerable.Range(0, Assets)
            .Select(asset => Walk($"A{asset}", Rows, row => common[row] + (0.015 * random.NextNormal())))];
        MarketSeries[] holed = [.. complete.Select(series => series with
        {
            Values = Array.ConvertAll(
                series.Values.ToArray(), price => random.NextUniform() < 0.002 ? double.NaN : price),
        })];
        double ValueAtRisk(MarketSeries[] series, GapRule gaps)
        {
            var lines = series.Select(one => new PositionLine { Asset = one.Name, Exposure = 1 });
            var book = ValuedBook.Of(lines, new MarketData(series), new BookOptions { Gaps = gaps });
            return RiskAnalysis.Run(book.Losses.Total, new RiskOptions()).Rows[0].ValueAtRisk!.Value;
        }

        var truth = ValueAtRisk(complete, GapRule.Drop);
        Assert.InRange(ValueAtRisk(holed, GapRule.Carry) / truth, 0.98, 1.02);
        Assert.InRange(ValueAtRisk(holed, GapRule.Drop) / truth, 1.4, 2.2);
    }

    private static void AssertSameFigures(ValuedBook one, ValuedBook other)
    {
        static double?[] Figures(ValuedBook book)
        {
            var row = Forecast.Run(book.Losses, new ForecastOptions()).Rows[0];
            return
            [
                row.ValueAtRisk,
                row.ExpectedShortfall,
                row.RobustExpectedShortfall,
                row.WorstDependenceShortfall,
                row.UndiversifiedShortfall,
            ];
        }

        Assert.Equal(
            one.Losses.Total.Losses.ToArray(), other.Losses.Total.Losses.ToArray(), (a, b) => Math.Abs(a - b) < 1e-8);
        Assert.Equal(Figures(one), Figures(other), (a, b) => Math.Abs((a!.Value / b!.Value) - 1) < 1e-5);
    }

    private static MarketSeries Walk(string name, int rows, Func<int, double> move)
    {
        var price = 50.0;
        return new MarketSeries(
            name, ValueKind.Prices, Enumerable.Range(0, rows).Select(row => price *= Math.Exp(move(row))).ToArray());
    }

    private static (PositionLine[] Lines, MarketData Market, MarketData Rates) RandomBook(int seed)
    {
        var random = new SeededRandom(seed);
        string[] currencies = ["USD", "EUR", "GBP"];
        PositionLine[] lines = [.. Enumerable.Range(0, 6).Select(place => new PositionLine
        {
            Asset = $"A{place}",
            Quantity = place % 2 == 0 ? 100 * random.NextNormal() : null,
            Exposure = place % 2 == 1 ? 500 * random.NextNormal() : null,
            Currency = currencies[random.NextIndex(3)],
            Valuation = (Valuation)(place % 3),
            Shift = place > 2 ? Shift.Absolute : null,
            Gamma = place % 3 == 2 ? 10 * random.NextNormal() : null,
            Tags = new Dictionary<string, string> { ["desk"] = $"desk {place / 2}" },
        })];
        MarketData Market(IEnumerable<string> names) =>
            new(names.Select(name => Walk(name, Days, _ => 0.01 * random.NextNormal())), Dates);
        return (lines, Market(lines.Select(line => line.Asset)), Market(["EURUSD", "USDGBP"]));
    }
}
