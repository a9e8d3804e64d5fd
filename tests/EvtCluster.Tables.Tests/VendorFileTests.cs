using static EvtCluster.Tables.Tests.Files;

namespace EvtCluster.Tables.Tests;

/// <summary>The layouts that terminals, libraries and agencies export, in several spellings each.</summary>
public sealed class VendorFileTests
{
    private const string Rows = "2010-01-04,1117.7,-0.5\n2010-01-05,1118.25,0.0205\n2010-01-13,1136,3\n";
    private const string CloseThenHigh =
        "2010-01-04,1117.7,-0.5,7,7\n2010-01-05,1118.25,0.0205,7,7\n2010-01-13,1136,3,7,7\n";
    private const string TickerByTicker =
        "2010-01-04,7,1117.7,7,-0.5\n2010-01-05,7,1118.25,7,0.0205\n2010-01-13,7,1136,7,3\n";
    private const string Other = "2010-01-04,7,7\n2010-01-05,7,7\n";

    // The second series lacks the 5th, and has a day that the first lacks.
    private const string Pairs =
        "2010-01-04,1,,2010-01-04,10\n2010-01-05,2,,2010-01-13,30\n2010-01-13,3,,2010-01-14,40\n";

    [Theory]
    [InlineData("Date,A,,Date,B\n" + Pairs, "")]
    [InlineData("Date,A,,Date,B\n" + Pairs, "date-column=Date")]
    [InlineData("Date,A,Unnamed: 2,Date.1,B\n" + Pairs, "")]
    [InlineData("A date,A,,B date,B\n" + Pairs, "")]
    [InlineData("A,,,B,\n" + Pairs, "")]
    [InlineData(
        "A,Date,B,Date\n1,2010-01-04,10,2010-01-04\n2,2010-01-05,30,2010-01-13\n3,2010-01-13,40,2010-01-14", "")]
    [InlineData("A,Close,,B,Close\n" + Pairs, "")]
    [InlineData("A,,,B,\nDate,PX_LAST,,Date,PX_LAST\n" + Pairs, "")]
    [InlineData(",A,,,B\nDate,PX_LAST,,Date,PX_LAST\n" + Pairs, "value-column=PX_LAST")]
    [InlineData(
        "date,A,B_date,B\n2010-01-13,3,2010-01-04,10\n2010-01-05,2,2010-01-13,30\n2010-01-04,1,2010-01-14,40", "")]
    [InlineData(
        "Date;A;Date;B\n40182;1;04.01.2010;10\n40183;2;13.01.2010;30\n40191;3;14.01.2010;40\n#N/A;#N/A;15.01.2010;",
        "")]
    [InlineData(
        "A,,,B,,\nDate,Open,Close,Date,Open,Close\n2010-01-04,7,1,2010-01-04,7,10\n2010-01-05,7,2,2010-01-13,7,30\n"
            + "2010-01-13,7,3,2010-01-14,7,40",
        "value-column=close")]
    public void Series_with_their_own_dates_are_joined_on_them(string text, string flags) => Assert.Equal(
        Read("date,A,B\n2010-01-04,1,10\n2010-01-05,2,\n2010-01-13,3,30\n2010-01-14,,40").CsvLines(),
        Read(text, flags).CsvLines());

    [Fact]
    public void Own_dates_are_kept_to_though_they_agree_for_months_and_one_series_ends_early()
    {
        var days = Weekdays(300).ToList();
        var lines = days.Select((day, row) => row switch
        {
            < 200 => $"{day:O},{row},{day:O},{row}",
            < 299 => $"{day:O},{row},{days[row + 1]:O},{row + 1}",
            _ => $"{day:O},{row},,",
        });
        var table = Read("Date,A,Date,B\n" + string.Join('\n', lines));
        Assert.Equal(
            Enumerable.Range(0, 300).Select(row => row == 200 ? double.NaN : row), table.ValuesOf("B").ToArray());
    }

    [Fact]
    public void A_second_date_of_the_same_row_starts_no_series()
    {
        var table = Read("date,claim,paid on,paid\n2010-01-04,1,2010-03-01,2\n2010-01-05,3,2010-02-01,4");
        Assert.Equal([2, 4], table.ValuesOf("paid").ToArray());
    }

    [Theory]
    [InlineData("Price,Close,Close,High,High\nTicker,AA,Nestlé,AA,Nestlé\nDate,,,,\n" + CloseThenHigh)]
    [InlineData(",Close,,High,\nDate,AA,Nestlé,AA,Nestlé\n" + CloseThenHigh)]
    [InlineData("Ticker,AA,AA,Nestlé,Nestlé\nPrice,Open,Close,Open,Close\nDate,,,,\n" + TickerByTicker)]
    [InlineData(",AA,,Nestlé,\nDate,Open,Close,Open,Close\n,USD,USD,CHF,CHF\n" + TickerByTicker)]
    [InlineData("Prices\n\n,AA,Unnamed: 2_level_0,Nestlé,Unnamed: 4_level_0\n,Open,Close,Open,Close\n"
        + TickerByTicker)]
    public void A_header_of_several_rows_asks_for_its_field(string text)
    {
        AssertRefused(() => Read(text), "`value-column`", "'Close'");
        AssertIsClean(Read(text, "value-column=close"));
    }

    [Theory]
    [InlineData("Date,AA.Open,AA.Close,Nestlé.Open,Nestlé.Close\n" + TickerByTicker)]
    [InlineData("Date,Close_AA,Close_Nestlé,High_AA,High_Nestlé\n" + CloseThenHigh)]
    [InlineData("Date,\"('Close', 'AA')\",\"('Close', 'Nestlé')\",\"('High', 'AA')\",\"('High', 'Nestlé')\"\n"
        + CloseThenHigh)]
    public void A_flattened_header_gives_its_field(string text) => AssertIsClean(Read(text, "value-column=Close"));

    [Fact]
    public void A_lone_ticker_names_its_field()
    {
        const string Text = "Price,Close,High\nTicker,AA,AA\nDate,,\n" + Rows;
        Assert.Equal(First, Read(Text, "value-column=Close").ValuesOf("AA").ToArray());
        Assert.Equal(First, Read(Text).ValuesOf("Close").ToArray());
    }

    [Theory]
    [InlineData("date AA Nestlé\n2010-01-04 1117.7 -0.5\n2010-01-05 1118.25 0.0205\n2010-01-13 1136 3")]
    [InlineData("# date AA Nestlé\n2010-01-04 1117.7 -0.5\n2010-01-05 1118.25 0.0205\n2010-01-13 1136 3")]
    [InlineData("date AA Nestlé\r\n2010-01-04 1117,7 -0,5\r\n2010-01-05 1118,25 0,0205\r\n2010-01-13 1136 3\r\n")]
    [InlineData("\"AA\" \"Nestlé\"\n\"2010-01-04\" 1117.7 -0.5\n\"2010-01-05\" 1118.25 0.0205\n\"2010-01-13\" 1136 3")]
    [InlineData("date AA Nestlé\n20100104 1117.70-0.5\n20100105 1118.25 0.0205\n20100113 1136 3")]
    [InlineData("""
                         AA  Nestlé
        date
        2010-01-04  1117.70 -0.5000
        2010-01-05  1118.25  0.0205
        2010-01-13  1136.00  3.0000
        """)]
    [InlineData("""
        Closing prices of two shares in 2010

        Date                AA     Nestlé
        ------------  --------  ---------
        Jan 04, 2010  1,117.70       -0.5
        Jan 05, 2010  1,118.25     0.0205
        Jan 13, 2010  1,136.00          3

        Source: a vendor of data, 2010
        """)]
    [InlineData("""
        timestamp                AA  Nestlé
        2010-01-04 16:00:00  1117.7    -0.5
        2010-01-05 16:00:00 1118.25  0.0205
        2010-01-13 16:00:00    1136       3
        """)]
    public void Columns_set_apart_by_spaces_give_the_clean_table(string text) => AssertIsClean(Read(text));

    [Fact]
    public void A_blank_cell_of_fixed_width_shifts_nothing()
    {
        var table = Read("""
            Date        BRK B   Late one     KO
            2010-01-04   10.5              30.5
            2010-01-05                     31.5
            2010-01-06   12.5              32.5
            2010-01-07   13.5       20.5   33.5
            """);
        Assert.Equal([10.5, double.NaN, 12.5, 13.5], table.ValuesOf("BRK B").ToArray());
        Assert.Equal([double.NaN, double.NaN, double.NaN, 20.5], table.ValuesOf("Late one").ToArray());
        Assert.Equal([30.5, 31.5, 32.5, 33.5], table.ValuesOf("KO").ToArray());
    }

    [Theory]
    [InlineData("Value weighted\ndate,AA,Nestlé\n" + Other + "\nEqual weighted\n" + Clean + "\nAll rights reserved")]
    [InlineData("date,X,Y\n" + Other + Clean)]
    [InlineData("date,AA,Nestlé\n" + Other + "\n" + Clean)]
    [InlineData("date,X\n2010-01-04,7\n2010-01-05,7\n,,\n,,\n" + Clean + "\nYearly\nyear,X\n2009,1\n2010,2")]
    [InlineData("Value weighted\ndate X Y\n20100104 7 7\n20100105 7 7\n\nEqual weighted, by day\ndate AA Nestlé\n"
        + "20100104 1117.7 -0.5\n20100105 1118.25 0.0205\n20100113 1136 3")]
    public void One_of_several_tables_must_be_chosen(string text)
    {
        AssertRefused(() => Read(text), "`table`", "1 (row 1");
        AssertIsClean(Read(text, "table=2"));
        Assert.Equal(2, Read(text, "table=1").RowCount);
        AssertRefused(() => Read(text, "table=4"), "`table` has 4");
    }

    [Theory]
    [InlineData("A\n2.05\n-99.99\n-999\nND\n-50", "percent=true missing=-99.99,-999,nd")]
    [InlineData("A\n2.05%\n-99.99%\n-50", "percent=true missing=-99.99")]
    [InlineData("A;B\n2,05;1\n-99,990;\n-50;1", "percent=true missing=-99.99")]
    public void Percentages_and_codes_are_read_as_told(string text, string flags) =>
        Assert.Equal([0.0205, -0.5], Read(text, flags).ValuesOf("A").ToArray());

    [Theory]
    [InlineData("2010-01-05,IBM,suspended", "'suspended'")]
    [InlineData("2010-01-05,IBM,\"2,5\"", "decimal mark")]
    [InlineData("2010-13-45,IBM,2", "not a date")]
    public void A_bad_cell_of_a_long_table_blocks_only_its_asset(string row, string cause)
    {
        var table = Read($"date,asset,value\n2010-01-04,IBM,1.5\n2010-01-04,KO,4\n{row}\n2010-01-05,KO,3");
        Assert.Equal([4, 3], table.ValuesOf("KO").ToArray());
        AssertRefused(() => table.ValuesOf("IBM").ToArray(), "Row 4", cause);
    }

    [Fact]
    public void A_repeated_row_of_a_long_table_blocks_only_its_asset()
    {
        var table = Read("date,asset,value\n2010-01-04,IBM,1\n2010-01-04,IBM,2\n2010-01-04,KO,4\n2010-01-05,KO,3");
        Assert.Equal([0.25], Book.Of(table, Extremes.ValueKind.Prices, null, "KO").Losses.Total.Losses.ToArray());
        AssertRefused(() => Book.Of(table, Extremes.ValueKind.Prices, null, "IBM"), "Rows 2 and 3");
    }

    [Theory]
    [InlineData("date,asset,value\n2010-01-04,BCPC,1\n2010-01-04,BCpC,2")]
    [InlineData("date,BCPC,BCpC\n2010-01-04,1,2")]
    public void Tickers_that_differ_only_in_case_stay_apart(string text)
    {
        var table = Read(text).Append(Read("date,BCpC,BCPC\n2010-01-05,4,3"));
        Assert.Equal([1, 3], table.ValuesOf("BCPC").ToArray());
        Assert.Equal([2, 4], table.ValuesOf("BCpC").ToArray());
        AssertRefused(() => table.ValuesOf("bcpc").ToArray(), "'BCPC', 'BCpC'");
    }

    [Fact]
    public void Two_listings_that_follow_one_another_stay_apart()
    {
        var rows = Weekdays(60).Select((day, row) => $"{day:O},{(row < 30 ? "TpC" : "TPC")},{row}");
        Assert.Equal(["TpC", "TPC"], Read("date,ticker,value\n" + string.Join('\n', rows)).Assets);
    }
}
