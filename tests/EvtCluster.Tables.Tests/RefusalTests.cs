using System.Text;
using static EvtCluster.Tables.Tests.Files;

namespace EvtCluster.Tables.Tests;

/// <summary>An ambiguous or damaged file gets a message with the cause and the remedy, never a guess.</summary>
public sealed class RefusalTests
{
    [Theory]
    [InlineData("", "empty")]
    [InlineData("date,A\n", "no rows of numbers")]
    [InlineData("A\n1\nabc\n2", "Row 3", "'A'", "'abc'")]
    [InlineData("A\nabc\n1\n2", "Row 2", "'abc'")]
    [InlineData("A\n1\n2\nabc", "Row 4", "'abc'")]
    [InlineData("Daily return\n#DIV/0!\n1\n2", "Row 2", "#DIV/0!")]
    [InlineData("A\n1\nsee below\n2", "Row 3")]
    [InlineData("A\n1\n1e999\n2", "Row 3")]
    [InlineData("A\n1\n0.18K\n2", "Row 3")]
    [InlineData("A\n1\n--5\n2", "Row 3")]
    [InlineData("date;A\n2010-01-04;1.5\n2010-01-05;2,5", "Row 3", "row 2", "decimal mark")]
    [InlineData("date,A\n2010-01-04,1\n2010-02-30,2", "Row 3", "not a date")]
    [InlineData("date,A\n2010-01-04,1\nsoon,2\n2010-01-06,3", "Row 3", "'soon'")]
    [InlineData("date,A\n2010-01-04,1\n,2", "Row 3", "not a date")]
    [InlineData("date,A\n1,1\n2,2", "Row 2", "`date-column`")]
    [InlineData("date,A\n13/01/2010,1\n01/14/2010,2", "row 2", "row 3", "one order")]
    [InlineData("date,A\n2010-01-04,1,5\n2010-01-05,2,5", "Row 2", "3 cells")]
    [InlineData("date,A,note\n2010-01-04,1,5\" disk\n2010-01-05,2,\n2010-01-06,3,3\" disk", "Row 2", "quote")]
    [InlineData("from,to,A\n2010-01-04,2010-01-05,2", "different dates")]
    [InlineData("date,asset,value\n2010-01-04,A,1\n2010-01-04,,2", "Row 3", "no asset")]
    [InlineData("2010-01-0x,1.5\n2010-01-05,2.5\n2010-01-06,2.6", "Row 1", "not a date")]
    [InlineData("date,A\n2010-01-04,12.345\n2010-01-05,\"12,35\"", "row 3", "`decimal")]
    [InlineData("timestamp,A\n30,3\n20,2\n10,1", "counts down")]
    [InlineData("<!DOCTYPE html><p>1</p>", "not CSV")]
    public void A_damaged_file_is_refused_with_the_place(string text, params string[] words) =>
        AssertRefused(() => Read(text), ["f.csv", .. words]);

    [Theory]
    [InlineData("date;A\n2010-01-04;1.234", "decimal=point", 1.234)]
    [InlineData("date;A\n2010-01-04;1.234", "decimal=comma", 1234)]
    [InlineData("date,A\n2010-01-04,\"1,234\"", "decimal=point", 1234)]
    [InlineData("1,5\n2,5", "decimal=comma", 1.5)]
    [InlineData("1,5\n2,5", "delimiter=comma", 1)]
    [InlineData("date,asset,open,close\n2010-01-04,A,1,2\n2010-01-04,B,3,4", "value-column=close", 2)]
    public void An_ambiguous_number_asks_for_the_option_that_settles_it(string text, string flag, double expected)
    {
        AssertRefused(() => Read(text), "`" + flag.Split('=')[0]);
        var table = Read(text, flag);
        Assert.Equal(expected, table.ValuesOf(table.Assets[0])[0]);
    }

    [Theory]
    [InlineData("01/02/2010", "01/03/2010", "dmy", 2010, 2, 1)]
    [InlineData("01/02/2010", "01/03/2010", "mdy", 2010, 1, 2)]
    [InlineData("20-01-14", "20-01-15", "ymd", 2020, 1, 14)]
    public void Ambiguous_dates_ask_for_their_order(
        string first, string second, string order, int year, int month, int day)
    {
        var text = $"date,A\n{first},1\n{second},2";
        AssertRefused(() => Read(text), $"`date-order={order}`");
        Assert.Equal(new DateOnly(year, month, day), Read(text, $"date-order={order}").Dates![0]);
    }

    [Fact]
    public void A_cell_far_down_settles_the_decimal_mark_for_those_above()
    {
        var table = Read($"A;B\n{string.Concat(Enumerable.Repeat("1.234;2.500\n", 500))}1.234,5;7");
        Assert.Equal(1234, table.ValuesOf("A")[0]);
        Assert.Equal(2500, table.ValuesOf("B")[0]);
    }

    [Theory]
    [InlineData("date,A,B\n2010-01-04,1,2\n2010-01-05,3", "short-rows")]
    [InlineData("A\n1.5%\n0\n2.5", "mixed-percentages")]
    public void A_doubtful_row_is_reported(string text, string code) =>
        Assert.Equal(code, Assert.Single(Read(text).Description.Warnings).Code);

    [Fact]
    public void A_gzip_file_that_is_cut_short_is_refused()
    {
        var whole = Gzip(File.ReadAllBytes(Repository.Sample("dem-gbp.csv")));
        AssertRefused(() => Read(whole[..(whole.Length / 2)]), "cut short");
    }

    [Fact]
    public void Each_limit_refuses()
    {
        var text = Encoding.UTF8.GetBytes("A,B,C\n" + string.Concat(Enumerable.Repeat("1,2,3\n", 1000)));
        void Check(byte[] file, ReadLimits limits, string word) =>
            AssertRefused(() =>
                TableReader.Read(new MemoryStream(file), "f", new ReadOptions { Limits = limits }), "limit", word);
        Check(text, new() { Bytes = 5000 }, "5,000 bytes");
        Check(Gzip(text), new() { Bytes = 5000 }, "5,000 bytes");
        Check(Workbook(new() { ["Data"] = SheetRows() }), new() { Bytes = 5000 }, "5,000 bytes");
        Check(text, new() { Rows = 500 }, "500 rows");
        Check(text, new() { Columns = 2 }, "2 columns");
        Check(text, new() { Values = 2999 }, "2,999 values");
    }

    [Fact]
    public void A_line_without_end_is_refused() =>
        AssertRefused(
            () => Read(Gzip(Encoding.UTF8.GetBytes("A\n1\n\"" + new string('x', 40_000_000)))), "Row 3", "limit");

    [Fact]
    public void Reading_stops_when_cancelled() => Assert.Throws<OperationCanceledException>(() =>
        TableReader.Read(
            new MemoryStream(Encoding.UTF8.GetBytes(Clean)), "f", null, new CancellationToken(canceled: true)));
}
