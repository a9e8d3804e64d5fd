using System.Globalization;
using System.Text;
using EvtCluster.Extremes;
using static EvtCluster.Tables.Tests.Files;

namespace EvtCluster.Tables.Tests;

/// <summary>Every form of a file gives exactly the clean file's table.</summary>
public sealed class FormTests
{
    private const string Rows = "2010-01-04,1117.7,-0.5\n2010-01-05,1118.25,0.0205\n2010-01-13,1136,3\n";

    public static TheoryData<string, string> Layouts => new()
    {
        { "clean", Clean },
        { "CRLF", Clean.Replace("\n", "\r\n") },
        { "CR", Clean.Replace('\n', '\r') },
        { "no last line end", Clean.TrimEnd() },
        { "semicolon", Clean.Replace(',', ';') },
        { "tab", Clean.Replace(',', '\t') },
        { "bar", Clean.Replace(',', '|') },
        { "decimal comma", Clean.Replace(',', ';').Replace('.', ',') },
        { "sep line", "sep=;\n" + Clean.Replace(',', ';') },
        { "padding", Clean.Replace(",", " , ") },
        { "quotes", '"' + Clean.Replace(",", "\",\"").Replace("\n", "\"\n\"")[..^1] },
        { "titles", "Closing prices, adjusted\nAs of,2010-01-13\nRows,3\n\n" + Clean },
        { "units", "date,AA,Nestlé\n,USD,USD\n" + Rows },
        { "notes", Clean + "\nSource: a vendor, 2010\nPast returns prove nothing." },
        { "total", Clean + "Total,3371.95,2.5205\n" },
        { "empty rows", Clean.Replace("\n", "\n\n,,\n") },
        { "empty columns", "," + Clean.Replace(",", ",,").Replace("\n", ",\n,") },
        { "repeated header", Clean.Replace("2010-01-13", "date,AA,Nestlé\n2010-01-13") },
        { "pandas dates", ",AA,Nestlé\n" + Rows },
        {
            "pandas index",
            ",date,AA,Nestlé\n0,2010-01-04,1117.7,-0.5\n1,2010-01-05,1118.25,0.0205\n2,2010-01-13,1136,3"
        },
        { "yfinance", "Price,Close,Close\nTicker,AA,Nestlé\nDate,,\n" + Rows },
        { "R row names", "\"AA\",\"Nestlé\"\n" + Rows },
        { "newest first", "date,AA,Nestlé\n2010-01-13,1136,3\n2010-01-05,1118.25,0.0205\n2010-01-04,1117.7,-0.5" },
        { "unsorted", "date,AA,Nestlé\n2010-01-05,1118.25,0.0205\n2010-01-13,1136,3\n2010-01-04,1117.7,-0.5" },
        { "holiday", Clean + "2010-01-06,.,NA\n" },
        { "date last", "AA,Nestlé,date\n1117.7,-0.5,2010-01-04\n1118.25,0.0205,2010-01-05\n1136,3,2010-01-13" },
        { "long", Long("date,asset,value") },
        { "long, other headings", Long("Tag,Titel,Schluss") },
    };

    [Theory]
    [MemberData(nameof(Layouts))]
    public void A_layout_gives_the_clean_table(string form, string text)
    {
        TestContext.Current.TestOutputHelper!.WriteLine(form);
        AssertIsClean(Read(text));
    }

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-32", true)]
    [InlineData("latin1", false)]
    public void An_encoding_gives_the_clean_table(string name, bool marked) =>
        AssertIsClean(Read(Encoding.GetEncoding(name).GetBytes((marked ? "\uFEFF" : "") + Clean)));

    [Fact]
    public void An_assumed_code_page_is_reported_and_can_be_named()
    {
        var bytes = CodePagesEncodingProvider.Instance.GetEncoding(1251)!.GetBytes("Газпром\n1\n2");
        Assert.Contains(
            "`encoding`", Assert.Single(Read(bytes).Description.Warnings).Message, StringComparison.Ordinal);
        Assert.Equal(["Газпром"], Read(bytes, "encoding=windows-1251").Assets);
    }

    [Theory]
    [InlineData("1,117.70", 1117.7)]
    [InlineData("1.117,70", 1117.7)]
    [InlineData("1\u202F117,70", 1117.7)]
    [InlineData("1'117.70", 1117.7)]
    [InlineData("12,34,567.5", 1234567.5)]
    [InlineData("2.500.000", 2500000)]
    [InlineData("$1,117.70", 1117.7)]
    [InlineData("1117,7 €", 1117.7)]
    [InlineData("CHF 5.5", 5.5)]
    [InlineData("-$0.50", -0.5)]
    [InlineData("$ (0.50)", -0.5)]
    [InlineData("(0.5)", -0.5)]
    [InlineData("0,5-", -0.5)]
    [InlineData("−0.5", -0.5)]
    [InlineData("+.5", 0.5)]
    [InlineData("2.05%", 0.0205)]
    [InlineData("-2,05 %", -0.0205)]
    [InlineData("2.05E-02", 0.0205)]
    [InlineData("1,1177e+3", 1117.7)]
    [InlineData("0.123", 0.123)]
    public void A_number_is_read_exactly(string cell, double expected) =>
        Assert.Equal([7, expected], Read($"date;A\n2010-01-04;7\n2010-01-05;{cell}").ValuesOf("A").ToArray());

    [Theory]
    [InlineData("dd/MM/yyyy", "")]
    [InlineData("M/d/yyyy h:mm:ss tt", "")]
    [InlineData("dd.MM.yy", "")]
    [InlineData("yyyy/M/d", "")]
    [InlineData("MMM dd, yyyy", "")]
    [InlineData("d-MMM-yy", "")]
    [InlineData("ddMMMyyyy", "")]
    [InlineData("dddd, MMMM d, yyyy", "")]
    [InlineData("d. MMMM yyyy", "de-DE")]
    [InlineData("d MMM yyyy", "fr-FR")]
    [InlineData("yyyyMMdd", "")]
    [InlineData("yyyy-MM-dd HH:mm:ss", "")]
    [InlineData("yyyy-MM-dd'T23:30:00-05:00'", "")]
    [InlineData("yyyy-MM-dd'T00:00:00.000Z'", "")]
    [InlineData("yyyy-MM-dd' 16:00 EST'", "")]
    public void A_date_form_gives_the_clean_table(string format, string culture) =>
        AssertIsClean(Read(WithDates("date", date => date.ToString(format, new CultureInfo(culture)))));

    [Theory]
    [InlineData("date", 0)]
    [InlineData("date", 0.75)]
    [InlineData("", 0)]
    public void Excel_serial_dates_give_the_clean_table(string heading, double time) =>
        AssertIsClean(
            Read(WithDates(heading, date => (date.ToOADate() + time).ToString(CultureInfo.InvariantCulture))));

    [Fact]
    public void Gzip_gives_the_clean_table() => AssertIsClean(Read(Gzip(Encoding.UTF8.GetBytes(Clean))));

    [Fact]
    public void A_workbook_gives_the_clean_table_from_its_one_sheet_of_numbers() =>
        AssertIsClean(Read(Workbook(new() { ["Cover"] = new[] { new { About = "Prices" } }, ["Data"] = SheetRows() })));

    [Fact]
    public void Several_sheets_of_numbers_must_be_chosen_from()
    {
        var file = Workbook(new() { ["Other"] = new[] { new { X = 1 } }, ["Data"] = SheetRows() });
        AssertRefused(() => Read(file), "'Other', 'Data'", "`sheet`");
        AssertIsClean(Read(file, "sheet=data"));
    }

    [Fact]
    public void One_file_an_asset_gives_the_clean_table() => AssertIsClean(TableReader.Join(
    [
        Read("Date,Close\n2010-01-13,1136\n2010-01-05,1118.25\n2010-01-04,1117.7", source: "prices/AA.csv"),
        Read("Datum;Nestlé\n04.01.2010;-0,5\n05.01.2010;0,0205\n13.01.2010;3", source: "other.csv"),
    ]));

    [Fact]
    public void A_file_without_a_header_keeps_its_first_row()
    {
        var table = Read(Rows);
        Assert.Equal(Dates, table.Dates);
        Assert.Equal(First, table.ValuesOf("column 2").ToArray());
        Assert.Equal("no-header", Assert.Single(table.Description.Warnings).Code);
    }

    [Theory]
    [InlineData("loss\n1,5\n2\n3,25")]
    [InlineData("Daily losses\nloss\n1.5\n2\n3.25\n\nSource: us")]
    [InlineData("loss\n(USD)\n1.5\n2\n3.25")]
    [InlineData("\"\",\"loss\"\n\"1\",1.5\n\"2\",2\n\"3\",3.25")]
    [InlineData("\"loss\"\n\"1\",1.5\n\"2\",2\n\"3\",3.25")]
    [InlineData("Year,level\n1923,1.5\n1924,2\n1926,3.25")]
    [InlineData(",0\n0,1.5\n1,2\n2,3.25")]
    public void An_undated_series_gives_its_values(string text)
    {
        var table = Read(text);
        Assert.Null(table.Dates);
        Assert.Equal([1.5, 2, 3.25], table.ValuesOf(Assert.Single(table.Assets)).ToArray());
    }

    [Theory]
    [InlineData("date,7203,6758\n2010-01-04,1.5,2\n2010-01-05,3,4")]
    [InlineData(",7203,6758\n2010-01-04,1.5,2\n2010-01-05,3,4")]
    [InlineData("date,ticker,value\n2010-01-04,7203,1.5\n2010-01-04,6758,2")]
    public void Numeric_tickers_are_names(string text) => Assert.Equal(["7203", "6758"], Read(text).Assets);

    [Fact]
    public void A_vendors_price_column_is_read_whatever_the_others_hold()
    {
        var table = Read("""
            "Date","Price","Open","High","Low","Vol.","Change %"
            "Jan 13, 2010","1,136.00","1,127.10","1,138.90","1,118.50","","0.66%"
            "Jan 05, 2010","1,118.25","1,118.10","1,118.10","1,118.10","1.25M","0.04%"
            "Jan 04, 2010","1,117.70","1,117.70","1,122.30","1,097.10","0.18K","2.05%"
            """);
        Assert.Equal(Dates, table.Dates);
        Assert.Equal(First, table.ValuesOf("price").ToArray());
        Assert.Empty(Book.Of(table, ValueKind.Prices, null, "Price").Warnings);
        AssertRefused(() => Book.Of(table, ValueKind.Prices, null, null), "`column`");
    }

    private static string Long(string header) =>
        header + "\n2010-01-04,AA,1117.7\n2010-01-04,Nestlé,-0.5\n2010-01-13, aa ,1136\n"
            + "2010-01-05,NESTLÉ,0.0205\n2010-01-05,AA,1118.25\n2010-01-13,Nestlé,3";

    private static string WithDates(string heading, Func<DateTime, string> write) =>
        $"{heading};AA;Nestlé\n" + string.Concat(
            Dates.Select((date, row) =>
                FormattableString.Invariant($"{write(date.ToDateTime(default))};{First[row]};{Second[row]}\n")));
}
