using System.Text;
using static EvtCluster.Tables.Tests.Files;

namespace EvtCluster.Tables.Tests;

public sealed class PositionReaderTests
{
    private static readonly KeyValuePair<string, double>[] Expected = [new("JPM", 2_500_000), new("KO", -750_000)];

    [Theory]
    [InlineData("asset,exposure\nJPM,2500000\nKO,-750000")]
    [InlineData("JPM,2500000\nKO,-750000")]
    [InlineData("Exposure (USD);Desk;Asset\n2.500.000;EQ;JPM\n-750.000;EQ;KO")]
    [InlineData("Ticker,Market value\nJPM,\"$2,500,000\"\nKO,\"($750,000)\"")]
    [InlineData(
        "Book value,1750000\n\nasset,exposure\n,USD\nJPM,2.5e6\nKO,-750000\nTotal,1750000\n\nPrepared by the desk")]
    [InlineData(",asset,exposure\n0,JPM,2500000.0\n1,KO,-750000.0")]
    public void A_form_gives_the_clean_positions(string text) => Assert.Equal(Expected, ReadPositions(text).Exposures);

    [Fact]
    public void A_workbook_gives_the_clean_positions()
    {
        var file = Workbook(
            new() { ["Book"] = Expected.Select(line => new { asset = line.Key, exposure = line.Value }).ToArray() });
        Assert.Equal(Expected, PositionReader.Read(new MemoryStream(file), "b.xlsx").Exposures);
    }

    [Fact]
    public void An_asset_called_like_a_total_is_kept() =>
        Assert.Equal(["JPM", "SUM"], ReadPositions("asset,exposure\nJPM,5\nSUM,7\nSum,12").Exposures.Keys);

    [Theory]
    [InlineData("asset,exposure\nJPM,#DIV/0!\nKO,1", "Row 2", "#DIV/0!")]
    [InlineData("asset,exposure\nJPM,\nKO,1", "Row 2", "no exposure")]
    [InlineData("Titel;Wert\nJPM;viel\nKO;1", "Row 2", "'viel'")]
    [InlineData("asset,exposure\nJPM,1\nKO,lots", "Row 3", "'lots'")]
    [InlineData("asset,exposure\nJPM,1\nBank of New York Mellon,", "Row 3", "no exposure")]
    [InlineData("asset,exposure\nJPM,1\n,2", "Row 3", "no asset")]
    [InlineData("asset,exposure\nJPM,2,500,000", "Row 2", "quotes")]
    [InlineData("asset;exposure\nJPM;750.000", "`decimal")]
    [InlineData("asset,price\nJPM,100", "`exposure-column`")]
    [InlineData("asset,cost,value\nJPM,100,120", "'cost', 'value'")]
    [InlineData("asset,note,exposure\nJPM,core,1\nKO,Short,2", "Row 3", "minus")]
    public void A_doubtful_file_is_refused(string text, params string[] words) =>
        AssertRefused(() => ReadPositions(text), words);

    private static Positions ReadPositions(string text) =>
        PositionReader.Read(new MemoryStream(Encoding.UTF8.GetBytes(text)), "b.csv");
}
