using System.Text.RegularExpressions;
using EvtCluster.Extremes;
using EvtCluster.Extremes.Positions;
using static EvtCluster.Tables.Tests.Files;

namespace EvtCluster.Tables.Tests;

/// <summary>Each warning fires on its fault, names an option that mends it, and leaves clean data alone.</summary>
public sealed class PlausibilityTests
{
    private const int Rows = 400;

    [Theory]
    [InlineData(-99.99, 1, "")]
    [InlineData(-99.99, 1, "percent=true ")]
    [InlineData(-999, 1, "percent=true ")]
    [InlineData(9999, 1, "")]
    [InlineData(-9999, 1e5, "")]
    public void A_code_for_missing_is_noticed(double code, double scale, string flags)
    {
        var text = Series(Weekdays(Rows), Noise(1).Select((value, row) => row % 100 == 50 ? code : scale * value));
        var mended = Read(text, flags + Remedy(Read(text, flags), ValueKind.Pnl, "looks-like-missing"));
        Assert.Equal(Rows - 4, mended.RowCount);
    }

    [Fact]
    public void A_running_total_is_noticed_though_it_changes_sign()
    {
        var total = 0.0;
        var changes = Noise(2).Select(value => Math.Round(100 * value)).ToArray();
        var text = Series(Weekdays(Rows), changes.Select(change => total += change));
        Assert.Contains(",-", text, StringComparison.Ordinal);
        Assert.Contains(
            "`cumulative`", Single(Read(text), ValueKind.Pnl, "looks-like-prices"), StringComparison.Ordinal);
        Assert.Equal(changes[1..], Read(text, "cumulative=true").ValuesOf("A").ToArray());
    }

    [Fact]
    public void Sums_over_overlapping_periods_are_no_running_total()
    {
        var daily = Noise(3);
        var sums = Enumerable.Range(0, Rows - 10).Select(start => daily[start..(start + 10)].Sum());
        Assert.Empty(Read(Series(Weekdays(Rows), sums)).Check(ValueKind.Pnl));
    }

    [Theory]
    [InlineData(DayOfWeek.Saturday, DayOfWeek.Sunday)]
    [InlineData(DayOfWeek.Friday, DayOfWeek.Saturday)]
    public void Filled_weekends_are_noticed(DayOfWeek first, DayOfWeek second)
    {
        var days = Enumerable.Range(0, Rows).Select(new DateOnly(2010, 1, 4).AddDays).ToList();
        bool IsOpen(DateOnly day) => day.DayOfWeek != first && day.DayOfWeek != second;
        var price = 100.0;
        var text = Series(days, days.Zip(Noise(4), (day, move) => price += IsOpen(day) ? move : 0));
        Assert.Equal(days.Where(IsOpen), Read(text, Remedy(Read(text), ValueKind.Prices, "filled-days")).Dates);
    }

    [Theory]
    [InlineData(1, 60)]
    [InlineData(7, 9)]
    [InlineData(30, 4)]
    public void Months_of_absent_rows_are_noticed(int step, int absent)
    {
        var days = Enumerable.Range(0, 50)
            .Select(row => new DateOnly(2010, 1, 4).AddDays(step * (row < 25 ? row : row + absent)));
        var table = Read(Series(days, Noise(5).Select(move => 100 + move)));
        var remedy = Remedy(table, ValueKind.Prices, "date-gap").Split('=');
        var input = new BookInput(table, ValueKind.Prices);
        Assert.Equal(["date-gap"], Codes(Book.Of(input).Warnings));
        var mended = Book.Of(
            input with { Options = BookOptions.Parse(new Dictionary<string, string> { [remedy[0]] = remedy[1] }) });
        Assert.Equal(48, mended.Losses.Total.Count);
        Assert.Equal(["long-moves"], Codes(mended.Warnings));
    }

    [Theory]
    [InlineData("dow30-prices.csv", ValueKind.Prices)]
    [InlineData("dem-gbp.csv", ValueKind.Pnl)]
    [InlineData("rain.csv", ValueKind.Losses)]
    [InlineData("sector-weekly-maxima.csv", ValueKind.Losses)]
    [InlineData("sector-yearly-maxima.csv", ValueKind.Losses)]
    [InlineData("treasury-yields.csv", ValueKind.Prices)]
    [InlineData("energy-prices.csv", ValueKind.Prices)]
    [InlineData("euro-rates.csv", ValueKind.Prices)]
    public void Clean_series_get_none_of_these_warnings(string name, ValueKind kind)
    {
        var path = File.Exists(Repository.Sample(name)) ? Repository.Sample(name) : Repository.OutsideData(name);
        string[] codes =
            ["looks-like-missing", "looks-like-prices", "date-gap", "filled-days", "no-dates", "utc-dates"];
        Assert.Empty(Codes(Read(File.ReadAllBytes(path)).Check(kind)).Intersect(codes));
    }

    [Fact]
    public void Nines_among_their_neighbours_are_no_code()
    {
        var rounded = Noise(6).Concat(Noise(7)).Select(value => Math.Round(10 * value) - 99).ToList();
        Assert.InRange(rounded.Count(value => value == -99), 3, 100);
        Assert.Empty(Read(Series(Weekdays(2 * Rows), rounded)).Check(ValueKind.Pnl));
    }

    private static double[] Noise(int seed)
    {
        var random = new SeededRandom(seed);
        return [.. Enumerable.Range(0, Rows).Select(_ => random.NextNormal())];
    }

    private static string Single(Table table, ValueKind kind, string code) =>
        Assert.Single(table.Check(kind), warning => warning.Code == code).Message;

    private static string Remedy(Table table, ValueKind kind, string code) =>
        Regex.Match(Single(table, kind, code), "`([^`]+=[^`]+)`").Groups[1].Value;
}
