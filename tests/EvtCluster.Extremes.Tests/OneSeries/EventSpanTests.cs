using System.Globalization;
using EvtCluster.Extremes.Margins;
using static EvtCluster.Extremes.Tests.OneSeries.Checks;

namespace EvtCluster.Extremes.Tests.OneSeries;

public class EventSpanTests
{
    private const string FiftyYears = "threshold=0 block=year return-periods=50 interval=none";
    private static readonly DateOnly Start = new(1921, 1, 1);

    // 70 storms on distinct days of 100 years, many of which have none.
    private static readonly LossSeries Storms = Events(70, days: 36_525);

    [Theory]
    [InlineData("", 100)]
    [InlineData("span=1901,2020", 120)]
    [InlineData("span=1920-07-02,2020-12-31", 100.5)]
    [InlineData("span=200", 200)]
    public void Events_are_counted_over_the_whole_span(string flags, double years)
    {
        var result = Storms.Risk($"{FiftyYears} {flags}");

        Close(years, result.Span!.Blocks, 1e-12);
        Close(result.Fit.Peaks!.Distribution.TailQuantile(years / (50 * 70)), result.Rows[0].ValueAtRisk, 1e-9);
    }

    [Fact]
    public void The_output_gives_the_span_that_was_used() => Assert.Equal(
        new RecordSpan(Start, new DateOnly(2020, 12, 31), 100, 0.7, Events: true), Storms.Risk(FiftyYears).Span);

    // From tests/peers/closed_forms.py.
    [Theory]
    [InlineData("", 133.75831)]
    [InlineData("span=1969,1990", 93.60320)]
    public void The_ten_year_claim_agrees_with_SciPy(string flags, double expected)
    {
        var dates = File.ReadLines(Repository.Sample("danish-fire.csv")).Skip(1)
            .Select(line => DateOnly.Parse(line[..10], CultureInfo.InvariantCulture));
        var claims = new LossSeries(Danish.Losses.ToArray(), dates);

        Close(expected, claims.Risk($"threshold=10 block=year return-periods=10 {flags}").Rows[0].ValueAtRisk, 1e-6);
    }

    [Fact]
    public void Frequent_events_that_start_in_the_middle_of_a_year_do_not_claim_the_rest_of_it()
    {
        var events = Events(400, days: 3652);
        var later = new LossSeries(events.Losses.ToArray(), events.Dates!.Select(date => date.AddDays(182)));

        Assert.Equal(10, later.Risk(FiftyYears).Span!.Blocks, 0.01);
    }

    [Fact]
    public void A_year_without_an_event_is_a_year_in_which_no_maximum_was_exceeded()
    {
        var result = Storms.Risk("model=gev block=year return-periods=50 interval=none");
        var occupied = Storms.Dates!.DistinctBy(date => date.Year).Count();

        Close(result.Fit.Maxima!.Distribution.TailQuantile(100.0 / (50 * occupied)), result.Rows[0].ValueAtRisk, 1e-9);
    }

    [Theory]
    [InlineData(1, 365)]
    [InlineData(7, 52.14)]
    public void A_hole_in_a_regular_series_is_not_counted_as_observed(int step, double rowsPerYear)
    {
        DateOnly[] dates =
        [
            .. Enumerable.Range(0, 7305 / step).Select(row => Start.AddDays(step * row))
                .Where(date => date.Year is < 1926 or > 1935),
        ];
        var span = new LossSeries(Draw(new Gpd(0, 1, 0), dates.Length, seed: 1), dates).Risk(FiftyYears).Span!;

        Assert.Equal((10, false), (span.Blocks, span.Events));
        Assert.Equal(rowsPerYear, span.RowsPerBlock, 0.5);
    }

    [Fact]
    public void Annual_maxima_dated_when_they_came_are_not_events()
    {
        var random = new SeededRandom(1);
        var dates = Enumerable.Range(0, 75).Where(year => year is < 30 or >= 40)
            .Select(year => Start.AddYears(year).AddDays(random.NextIndex(365)));
        var result = new LossSeries(PortPirie.Losses.ToArray(), dates).Risk("model=gev block=year return-periods=100");

        Assert.Equal(0.99, result.Rows[0].Level);
    }

    [Theory]
    [InlineData("block=year return-periods=50 span=1930,2020", "holds them all")]
    [InlineData("block=year return-periods=50 span=60", "holds them all")]
    [InlineData("block=year return-periods=50 span=2020,1900", "first and last")]
    [InlineData("block=year return-periods=50 span=long", "first and last")]
    [InlineData("block=year return-periods=1.2", "Give a longer one")]
    [InlineData("block=10 return-periods=50 span=100", "`block=year`")]
    [InlineData("span=100", "`return-periods`")]
    public void A_span_that_cannot_be_is_refused(string flags, string words) => Assert.Contains(
        words,
        Assert.Throws<InputException>(() => Storms.Risk($"threshold=0 {flags}")).Message,
        StringComparison.Ordinal);

    // The first and the last day have one each.
    private static LossSeries Events(int count, int days)
    {
        var (random, chosen) = (new SeededRandom(1), new SortedSet<int> { 0, days - 1 });
        while (chosen.Count < count)
        {
            chosen.Add(random.NextIndex(days));
        }

        return new LossSeries(Draw(new Gpd(0, 1, 0.2), count, seed: 2), chosen.Select(Start.AddDays));
    }
}
