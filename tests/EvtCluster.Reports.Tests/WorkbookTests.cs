using System.IO.Compression;
using System.Text;
using ExcelDataReader;

namespace EvtCluster.Reports.Tests;

/// <summary>A workbook is read back by another library than the one that wrote it.</summary>
public sealed class WorkbookTests
{
    [Fact]
    public void Numbers_and_dates_keep_their_type_and_every_digit_that_a_spreadsheet_holds()
    {
        var rows = ReadBack(
            Write([Entry.Amount(548109.516), Entry.Level(0.99), Entry.Day(new(2001, 1, 2)), Entry.None]));

        Assert.Equal([548109.516, 0.99, new DateTime(2001, 1, 2), null], rows[2]);
    }

    [Theory]
    [InlineData("=HYPERLINK(\"x\")")]
    [InlineData("+1")]
    [InlineData("007")]
    [InlineData("'quoted")]
    [InlineData("2001-01-02")]
    [InlineData("bell\u0007_x0041_")]
    public void A_name_stays_the_same_text_and_is_never_a_formula(string name)
    {
        var file = Write([name]);

        Assert.Equal(name, ReadBack(file)[2][0]);
        using var sheet = new StreamReader(
            new ZipArchive(new MemoryStream(file)).GetEntry("xl/worksheets/sheet1.xml")!.Open());
        Assert.DoesNotMatch("<(x:)?f[ >]", sheet.ReadToEnd());
    }

    [Fact]
    public void An_infinite_figure_is_words_and_not_a_number() =>
        Assert.Equal("unbounded", ReadBack(Write([Entry.Amount(null, "unbounded")]))[2][0]);

    private static byte[] Write(Entry[] row) =>
        Workbook.Write([new Sheet("Sheet", new FigureTable("Title", [.. row.Select(_ => "Column")], [row]))]);

    private static List<object?[]> ReadBack(byte[] file)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        using var reader = ExcelReaderFactory.CreateOpenXmlReader(new MemoryStream(file));
        List<object?[]> rows = [];
        while (reader.Read())
        {
            rows.Add([.. Enumerable.Range(0, reader.FieldCount).Select(reader.GetValue)]);
        }

        return rows;
    }
}
