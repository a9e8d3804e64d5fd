using System.Globalization;
using EvtCluster.Extremes;
using static EvtCluster.Tables.Tests.Files;

namespace EvtCluster.Tables.Tests;

/// <summary>Whole exports, with the preambles and the dates that their publishers give them.</summary>
public sealed class ExportTests
{
    private const string Rows = "2010-01-04,1117.7,-0.5\n2010-01-05,1118.25,0.0205\n2010-01-13,1136,3\n";
    private static readonly double[] Rising = [.. Enumerable.Range(1, 30).Select(value => (double)value)];

    [Theory]
    [InlineData("Security,AA,Nestlé\nStart Date,1/4/2010,1/4/2010\nPeriod,D,D\n\nDate,PX_LAST,PX_LAST\n" + Rows)]
    [InlineData("Ticker,AA,Nestlé\nName,Alcoa Inc,Nestlé SA\n" + Rows)]
    [InlineData(",AA,Nestlé\nUnit,USD,CHF\nLast update,2010-01-14 16:00,2010-01-14 16:00\n" + Rows)]
    [InlineData("Fund,Currency,Units,Class\nAlpha,USD,100,A\n\n" + Clean)]
    [InlineData("Time Period,AA,Nestlé\n" + Rows + "2010-01-14,ND,:")]
    public void Facts_about_the_series_are_neither_header_nor_data(string text) => AssertIsClean(Read(text));

    [Fact]
    public void A_long_preamble_of_comments_is_passed_over() =>
        AssertIsClean(Read(string.Concat(Enumerable.Repeat("# Cite this, 2020\n#\n", 80)) + Clean));

    [Theory]
    [InlineData("Date.x,A,Date.y,B", "yyyy-MM-dd", "date-column=Date.x")]
    [InlineData("Date,A,Timestamp,B", "yyyy-MM-dd", "")]
    [InlineData("date_A,A,date_B,B", "yyyyMMdd", "")]
    public void Own_dates_are_kept_to_whatever_their_headings(string header, string form, string flags)
    {
        var days = Weekdays(31).Select(day => day.ToString(form, CultureInfo.InvariantCulture)).ToList();
        var rows = Rising.Select((value, row) => $"{days[row]},{value},{days[row + 1]},{value}");
        var table = Read($"{header}\n{string.Join('\n', rows)}", flags);
        Assert.Equal([.. Rising, double.NaN], table.ValuesOf("A").ToArray());
        Assert.Equal([double.NaN, .. Rising], table.ValuesOf("B").ToArray());
    }

    [Theory]
    [InlineData("yyyy.MM")]
    [InlineData("MM.yyyy")]
    [InlineData("MMyyyy")]
    [InlineData("MM13yyyy")]
    [InlineData("yyyy_MM_dd")]
    [InlineData("ddMMMyyyy':16:00:00'")]
    [InlineData("ddd MMM dd '16:00:00 UTC' yyyy")]
    public void Dates_under_a_heading_that_says_nothing_turn_the_file_round(string form)
    {
        var rows = Rising.Select((value, row) =>
            $"{new DateOnly(1998, 1, 1).AddMonths(row).ToString(form, CultureInfo.InvariantCulture)},{value}");
        var table = Read("x,A\n" + string.Join('\n', rows.Reverse()));
        Assert.Equal(Rising, table.ValuesOf("A").ToArray());
        Assert.Equal((2000, 6), (table.Dates![^1].Year, table.Dates[^1].Month));
    }

    [Fact]
    public void Epoch_times_may_stand_last_and_need_not_be_round()
    {
        var rows = Rising.Select(value => $"{value},{1_262_534_400 + (86_401 * value)}");
        var table = Read("A,t\n" + string.Join('\n', rows.Reverse()));
        Assert.Equal(Rising, table.ValuesOf("A").ToArray());
        Assert.Equal(Dates[0], table.Dates![0]);
    }

    [Fact]
    public void A_first_column_that_only_falls_is_not_passed_over() => Assert.Equal(
        ["no-dates"],
        Codes(Read("x,A\n" + string.Join('\n', Rising.Select(value => $"{734_199 - (3 * value)},1")))
            .Description.Warnings));

    [Fact]
    public void A_column_of_hours_orders_the_rows_of_a_day() => Assert.Equal(
        [2], Read("Date,Hour,A\n2010-01-04,16,2\n2010-01-04,9,1", "same-day=last").ValuesOf("A").ToArray());

    [Fact]
    public void Two_spaces_stand_round_an_empty_cell_where_one_is_the_delimiter() => Assert.Equal(
        [double.NaN, double.NaN, 3],
        Read("date A B\n2010-01-04  10.5\n2010-01-05  9\n2010-01-06 3 8").ValuesOf("A").ToArray());

    [Fact]
    public void A_repeated_header_over_the_same_dates_starts_a_table() =>
        AssertRefused(() => Read(Clean + Clean), "2 tables");

    [Theory]
    [InlineData("2010-01-04,IBM,2,5", "4 cells")]
    [InlineData("n/a,IBM,2", "not a date")]
    public void A_broken_row_blocks_only_its_asset_and_is_never_lost(string row, string cause)
    {
        var start = $"date,asset,value\n2010-01-04,KO,4\n{row}\n2010-01-05,KO,3";
        var table = Read(start + "\n2010-01-05,IBM,1");
        Assert.Equal([4, 3], table.ValuesOf("KO").ToArray());
        AssertRefused(() => table.ValuesOf("IBM").ToArray(), "Row 3", cause);
        AssertRefused(() => Read(start), "Row 3", cause);
    }

    [Fact]
    public void A_table_on_its_side_is_read_along_its_rows()
    {
        var (days, values) = (Weekdays(30).Select(day => $"{day:O}"), string.Join(',', Rising));
        var dated = Read($"ticker,{string.Join(',', days.Reverse())}\nA,{string.Join(',', Rising.Reverse())}");
        Assert.Equal(Read(Series(Weekdays(30), Rising)).Hash, dated.Hash);
        var scenarios = Read($"TradeId,desk,S{string.Join(",S", Rising)}\nT1,rates,{values}\nT2,rates,{values}");
        Assert.Equal(["T1", "T2"], scenarios.Assets);
        Assert.Equal(Rising, scenarios.ValuesOf("T2").ToArray());
        var contracts = $"date,{string.Join(',', days)}\n2009-01-05,{values}\n2009-01-06,{values}";
        Assert.Equal(30, Read(contracts).Assets.Count);
    }

    [Fact]
    public void A_long_tables_labels_group_its_trades_and_name_their_currencies()
    {
        var table = Read("date,trade,desk,ccy,pnl\n" + string.Concat(Dates.Select(day =>
            $"{day:O},T1,rates,USD,1\n{day:O},T2,rates,JPY,2\n{day:O},T3,credit,USD,4\n")));
        var book = Book.Of(table, ValueKind.Pnl, null, null);
        Assert.Equal([-4, -3], book.Losses.By("desk").Series.Select(series => series.Losses[0]).Order());
        Assert.Contains("mixed-currencies", Codes(book.Warnings));
    }

    [Theory]
    [InlineData(1, true)]
    [InlineData(2, false)]
    public void A_subtotal_of_any_name_is_never_added_to_its_parts(int weight, bool isRefused)
    {
        var random = new SeededRandom(1);
        var rows = Rising.Select(_ => (A: random.NextNormal(), B: random.NextNormal(), C: random.NextNormal()))
            .Select(row => Wording.Of($"{row.A:F5},{row.A + (weight * row.C):F5},{row.B:F5},{row.C:F5}"));
        var table = Read("A,Equities,B,C\n" + string.Join('\n', rows));
        var refusal = Record.Exception(() => Book.Of(table, ValueKind.Pnl, null, null));
        Assert.Equal(isRefused, refusal?.Message.StartsWith("'Equities' is a total", StringComparison.Ordinal) == true);
    }
}
