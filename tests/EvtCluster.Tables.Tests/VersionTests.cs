using System.Text;
using EvtCluster.Extremes;
using static EvtCluster.Tables.Tests.Files;

namespace EvtCluster.Tables.Tests;

/// <summary>What a store does with tables: events, corrections, blocks and downloads.</summary>
public sealed class VersionTests
{
    private const string Claims = "date,claim\n2010-01-04,1\n2010-01-04,2\n2010-01-09,3";

    [Theory]
    [InlineData("2010-01-04,5", new[] { 1.0, 2, 5, 3 })]
    [InlineData("2010-01-04,2", new[] { 1.0, 2, 3 })]
    [InlineData("2010-01-04,2\n2010-01-04,2", new[] { 1.0, 2, 2, 3 })]
    [InlineData("2010-01-09,4\n2010-01-09,3\n2010-01-06,7", new[] { 1.0, 2, 7, 3, 4 })]
    public void Event_data_takes_a_new_event_on_a_stored_date_once(string rows, double[] expected)
    {
        var added = Read("date,claim\n" + rows);
        var longer = Table.FromBytes(Read(Claims).Append(added, ValueKind.Losses).ToBytes());
        Assert.Equal(expected, longer.ValuesOf("claim").ToArray());
        Assert.Same(longer, longer.Append(added, ValueKind.Losses));
    }

    [Fact]
    public void Irregular_losses_are_events_and_a_daily_series_is_not()
    {
        var second = Read("date,A\n2010-01-04,9");
        var storms = Read("date,A\n2010-01-04,1\n2010-01-05,2\n2010-06-01,3").Append(second, ValueKind.Losses);
        Assert.Equal([1, 9, 2, 3], Table.FromBytes(storms.ToBytes()).ValuesOf("A").ToArray());
        var daily = Read(Series(Weekdays(12), Enumerable.Repeat(1.0, 12)));
        AssertRefused(() => daily.Append(second, ValueKind.Losses), "`correct`", "`events`");
        Assert.Equal(13, daily.Append(second, ValueKind.Losses, events: true).RowCount);
        AssertRefused(() => daily.Append(second, ValueKind.Prices, events: true), "Prices");
    }

    [Fact]
    public void Each_line_of_a_long_file_is_an_event()
    {
        const string Stored = "date,asset,value\n2010-01-04,fire,1\n2010-01-04,fire,2\n2010-01-05,flood,3";
        var longer = Read(Stored).Append(Read(Stored + "\n2010-01-04,flood,4"), ValueKind.Losses);
        Assert.Equal([1, 2], longer.ValuesOf("fire").ToArray().Where(double.IsFinite));
        Assert.Equal([4, 3], longer.ValuesOf("flood").ToArray().Where(double.IsFinite));
    }

    [Fact]
    public void A_correction_changes_the_cells_that_it_lists()
    {
        var stored = Read(Clean);
        var (corrected, cells) = stored.Correct(
            Read("date,aa,Nestlé\n2010-01-05,9,\n2010-01-13,1136,3\n2010-01-14,1,2"));
        Assert.Equal([new CellChange("AA", Dates[1], 2, 1118.25, 9)], cells);
        Assert.Equal([1117.7, 9, 1136, 1], corrected.ValuesOf("AA").ToArray());
        Assert.Equal([.. Second, 2], corrected.ValuesOf("Nestlé").ToArray());
        AssertIsClean(stored);
        AssertRefused(() => Read(Claims).Correct(Read("date,claim\n2010-01-04,5")), "2 rows on 2010-01-04");
        AssertRefused(() => Read("A\n1").Correct(Read("A\n2")), "no dates");
    }

    [Fact]
    public void Differences_show_what_is_gone() => Assert.Equal(
        [new("B", Dates[0], 1, 2, null), new("A", Dates[1], 2, 3, null), new("A", Dates[2], 3, 5, 6)],
        Table.Differences(
            Read("date,A,B\n2010-01-04,1,2\n2010-01-05,3,\n2010-01-13,5,"),
            Read("date,A\n2010-01-01,7\n2010-01-04,1\n2010-01-13,6")));

    [Fact]
    public void Csv_and_blocks_give_back_a_random_table()
    {
        foreach (var file in Enumerable.Range(0, 40).Select(seed => new RandomFile(seed)))
        {
            var table = Read(file.Bytes, $"date-order={file.DateOrder}");
            Assert.Equal(table.Hash, Read(string.Join('\n', table.CsvLines())).Hash);
            Assert.Equal(table.Hash, Table.FromParts(
                table.HeadingBytes(), [table.RowBytes(0, 2), table.RowBytes(2, table.RowCount - 2)]).Hash);
            Assert.Throws<InvalidDataException>(() => Table.FromParts(table.HeadingBytes(), [table.RowBytes(0, 2)]));
        }
    }

    [Fact]
    public void A_name_that_is_a_formula_is_written_as_text() =>
        Assert.Equal("date,'=SUM(A1)", Read("date,=SUM(A1)\n2010-01-04,1").CsvLines().First());

    [Fact]
    public void The_sample_keeps_the_hash_that_the_first_release_gave_it() =>
        Assert.Equal(
            "4b61767f27bd9e276f46bc22cb072533af3d24d14aa73ec34aeebfdb5c980738",
            Read(File.ReadAllBytes(Repository.Sample("dow30-prices.csv"))).Hash);

    [Theory]
    [InlineData("\n", true)]
    [InlineData("\r\n\r\n", false)]
    [InlineData("\r", false)]
    public void Too_large_a_table_is_refused_before_it_is_held(string lineEnd, bool gzipped)
    {
        const int Limit = 100_000;
        byte[] FileOf(int rows)
        {
            var text = Encoding.UTF8.GetBytes("A,B,C,D" + string.Concat(Enumerable.Repeat(lineEnd + "1,2,3,4", rows)));
            return gzipped ? Gzip(text) : text;
        }

        var held = 0L;
        var options = new ReadOptions { Limits = new ReadLimits { Values = Limit, Counted = count => held = count } };
        AssertRefused(
            () => TableReader.Read(new MemoryStream(FileOf(26_000)), "f", options), "limit of 100,000 values");
        Assert.InRange(held, 1, Limit / 8);
        var whole = TableReader.Read(new MemoryStream(FileOf(25_000)), "f", options);
        Assert.Equal(25_000, whole.RowCount);
        AssertRefused(
            () => Table.FromBytes(whole.ToBytes(), new ReadLimits { Values = Limit - 1 }), "limit of 99,999 values");
    }
}
