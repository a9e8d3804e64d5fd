using EvtCluster.Extremes;
using static EvtCluster.Tables.Tests.Files;

namespace EvtCluster.Tables.Tests;

public sealed class BookTests
{
    [Theory]
    [InlineData(ValueKind.Prices, "100\n75", 50)]
    [InlineData(ValueKind.Returns, "-0.25", 50)]
    [InlineData(ValueKind.LogReturns, "-0.2876820724517809", 50)]
    [InlineData(ValueKind.Pnl, "-3", 600)]
    [InlineData(ValueKind.Losses, "-3", -600)]
    public void A_loss_follows_from_the_kind_and_the_exposure(ValueKind kind, string cells, double loss) =>
        Assert.Equal(loss, Assert.Single(Hold($"A\n{cells}", kind, ("a", 200)).Losses.Total.Losses.ToArray()), 1e-12);

    [Theory]
    [InlineData("")]
    [InlineData("NA")]
    [InlineData("NaN")]
    [InlineData("#N/A")]
    [InlineData("null")]
    [InlineData(".")]
    [InlineData("-")]
    public void A_gap_is_spanned_for_the_whole_book_and_counted(string gap)
    {
        var text = $"date,A,B\n2010-01-01,7,{gap}\n2010-01-04,100,40\n2010-01-05,{gap},50\n2010-01-06,75,60";
        var book = Hold(text, ValueKind.Prices, ("A", 100), ("B", -10));
        Assert.Equal([30], book.Losses.Total.Losses.ToArray());
        Assert.Equal([new DateOnly(2010, 1, 6)], book.Losses.Total.Dates);
        Assert.Contains(book.Warnings, warning => warning.Message.Contains("2 of 4 rows", StringComparison.Ordinal));
    }

    [Fact]
    public void Assets_that_are_not_held_change_nothing()
    {
        const string Text = "date,A,B,C\n2010-01-04,100,,1\n2010-01-05,75,1,oops\n2010-01-06,75,1,2";
        var book = Hold(Text, ValueKind.Prices, ("A", 4));
        Assert.Equal([1, 0], book.Losses.Total.Losses.ToArray());
        Assert.Empty(book.Warnings);
        AssertRefused(() => Hold(Text, ValueKind.Prices, ("C", 4)), "Row 3", "'C'", "'oops'");
    }

    [Fact]
    public void Empty_cells_in_one_series_are_dropped_and_counted()
    {
        var book = Book.Of(Read("loss\n1\n\nNA\n2\n\n"), ValueKind.Losses, null, null);
        Assert.Equal([1, 2], book.Losses.Total.Losses.ToArray());
        Assert.Contains("2 rows", Assert.Single(book.Warnings).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Names_match_regardless_of_case_and_spaces_and_the_nearest_is_suggested()
    {
        const string Text = "MSFT,BRK B\n1,2";
        Assert.Equal(["BRK B"], Hold(Text, ValueKind.Losses, (" brkb", 1)).Losses.Names);
        AssertRefused(() => Hold(Text, ValueKind.Losses, ("MSFY", 1)), "'MSFY'", "nearest name is 'MSFT'");
        AssertRefused(() => Hold("ab,AB\n1,2", ValueKind.Losses, ("Ab", 1)), "2 columns");
    }

    [Theory]
    [InlineData("date,A\n2010-01-04,1\n2010-01-05,2\n2010-01-05,3")]
    [InlineData("date,asset,value\n2010-01-04,A,1\n2010-01-05,A,2\n2010-01-05,A,3")]
    public void Repeated_dates_are_an_error_for_prices_and_normal_for_losses(string text)
    {
        AssertRefused(() => Hold(text, ValueKind.Prices, ("A", 1)), "Rows 3 and 4", "2010-01-05");
        var book = Hold(text, ValueKind.Losses, ("A", 1));
        Assert.Equal([1, 2, 3], book.Losses.Total.Losses.ToArray());
        Assert.Empty(book.Warnings);
    }

    [Theory]
    [InlineData("dem-gbp.csv", ValueKind.Prices, "prices-not-positive")]
    [InlineData("dem-gbp.csv", ValueKind.LogReturns, "looks-like-percent")]
    [InlineData("dow30-prices.csv", ValueKind.Returns, "looks-like-prices")]
    [InlineData("dow30-prices.csv", ValueKind.Losses, "looks-like-prices")]
    public void Data_that_contradicts_its_kind_is_warned_of(string sample, ValueKind kind, string code) =>
        Assert.Contains(
            Read(File.ReadAllBytes(Repository.Sample(sample))).Check(kind), warning => warning.Code == code);

    [Theory]
    [InlineData("danish-fire.csv", ValueKind.Losses)]
    [InlineData("port-pirie.csv", ValueKind.Losses)]
    [InlineData("dem-gbp.csv", ValueKind.Pnl)]
    public void Sound_data_gets_no_warning(string sample, ValueKind kind) =>
        Assert.Empty(Read(File.ReadAllBytes(Repository.Sample(sample))).Check(kind));

    [Theory]
    [InlineData("100 101 50.2 51", "possible-split")]
    [InlineData("5 7 7 7 7 7 7 7 7 7 7 8", "stale-values")]
    public void Splits_and_stale_runs_are_warned_of(string prices, string code) =>
        Assert.Equal(code, Assert.Single(Read("A\n" + prices.Replace(' ', '\n')).Check(ValueKind.Prices)).Code);

    [Fact]
    public void A_zero_price_or_a_lone_one_is_refused()
    {
        AssertRefused(
            () => Hold("date,A\n2010-01-04,0\n2010-01-05,2", ValueKind.Prices, ("A", 1)), "'A' has 0 on 2010-01-04");
        AssertRefused(() => Hold("A\n1", ValueKind.Prices, ("A", 1)), "too few observations");
    }

    private static Book Hold(string text, ValueKind kind, params (string Asset, double Exposure)[] positions) =>
        Book.Of(Read(text), kind, positions.ToDictionary(), null);
}
