using EvtCluster.Extremes.Positions;
using static EvtCluster.Tables.Tests.Files;

namespace EvtCluster.Tables.Tests;

public sealed class PositionReaderTests
{
    private static readonly (string Asset, double? Exposure)[] Expected = [("JPM", 2_500_000), ("KO", -750_000)];

    [Theory]
    [InlineData("asset,exposure\nJPM,2500000\nKO,-750000")]
    [InlineData("JPM,2500000\nKO,-750000")]
    [InlineData("asset  exposure\nJPM   2,500,000\nKO     -750,000")]
    [InlineData("Exposure (USD);Desk;Asset\n2.500.000;EQ;JPM\n-750.000;EQ;KO")]
    [InlineData("Ticker,Market value\nJPM,\"$2,500,000\"\nKO,\"($750,000)\"")]
    [InlineData(
        "Book value,1750000\n\nasset,exposure\n,USD\nJPM,2.5e6\nKO,-750000\nTotal,1750000\n\nPrepared by the desk")]
    [InlineData(",asset,exposure\n0,JPM,2500000.0\n1,KO,-750000.0")]
    [InlineData("asset,valuation\nJPM,2500000\nKO,-750000")]
    [InlineData("asset,quantity,multiplier,exposure\nJPM,5,100,2500000\nKO,-1,100,-750000")]
    [InlineData("asset,exposure,currency,date\nJPM,2500000,US Dollar,01/02/2020\nKO,-750000,US Dollar,01/02/2020")]
    [InlineData("asset,exposure,id,date\nJPM,2500000,7,2019-05-06\nKO,-750000,7,2020-01-31")]
    [InlineData("asset,side,exposure\nJPM,long,2500000\nKO,short,-750000")]
    [InlineData("asset,type,exposure\nJPM,L,2500000\nKO,S,750000")]
    [InlineData("asset,cap,side,exposure\nJPM,S,pay,2500000\nKO,L,receive,-750000")]
    [InlineData("desk,asset,exposure\nA,JPM,2500000\nA Total,,2500000\nB,KO,-750000\n,Account Total,1750000")]
    [InlineData("asset,exposure,NAV Date\nJPM,1,2020-01-30\nJPM,2500000,2020-01-31\nKO,-750000,2020-01-31")]
    [InlineData("asset,exposure,valuation,gamma\nJPM,2500000,2020-01-31,\nKO,-750000,2020-01-31,")]
    public void A_form_gives_the_clean_positions(string text) => Assert.Equal(Expected, Held(ReadPositions(text)));

    [Theory]
    [InlineData("side", "L", "S")]
    [InlineData("Side", "BOT", "SLD")]
    [InlineData("side", "1", "-1")]
    [InlineData("Buy/Sell", "Buy", "Sell Short")]
    [InlineData("L/S", "", "short")]
    [InlineData("Direction", "+", "-")]
    [InlineData("side", "1.00", "-1.00")]
    [InlineData("Action", "BUY_TO_OPEN", "Short Sale")]
    public void A_side_turns_a_short_round(string heading, string bought, string sold) =>
        Assert.Equal(Expected, Held(ReadPositions($"{heading},Ticker,Value\n{bought},JPM,2500000\n{sold},KO,750000")));

    [Theory]
    [InlineData("Symbol,Net Qty,Point Value,Local Currency")]
    [InlineData("Ticker,Number of Shares,Contract Multiplier,CRNCY")]
    public void A_brokers_headings_are_known(string header) => Assert.Equal(
        [new PositionLine { Asset = "ES", Quantity = 2, Multiplier = 50, Currency = "USD" }],
        ReadPositions(header + "\nES,2,50,USD").Lines);

    [Theory]
    [InlineData("asset,Position\nJPM,200", "exposures-assumed")]
    [InlineData("asset,cap,exposure\nJPM,L,1\nKO,S,2", "sides-ignored")]
    [InlineData("timestamp,asset,exposure\n2020-01-30,JPM,1\n2020-01-31,JPM,2", "dates-ignored")]
    public void A_column_that_may_mean_more_is_warned_of(string text, string code)
    {
        var positions = ReadPositions(text);
        Assert.Equal([code], Codes(positions.Warnings));
        Assert.All(positions.Lines, line => Assert.True(line is { Exposure: > 0, Date: null }));
    }

    [Fact]
    public void A_workbook_gives_the_clean_positions()
    {
        var file = Workbook(new()
        {
            ["Book"] = Expected.Select(line => new { asset = line.Asset, exposure = line.Exposure }).ToArray(),
        });
        Assert.Equal(Expected, Held(PositionReader.Read(new MemoryStream(file), "b.xlsx")));
    }

    [Fact]
    public void Every_column_reaches_its_line() => Assert.Equal(
        [
            new PositionLine
            {
                Id = "hedge",
                Asset = "WTI",
                Quantity = -8,
                Multiplier = 1000,
                Currency = "USD",
                Valuation = Valuation.Future,
                Shift = Shift.Absolute,
                Proxy = "BRENT",
                Date = Dates[0],
                Tags = new Dictionary<string, string> { ["Desk"] = "oil" },
            },
            new PositionLine
            {
                Asset = "10Y",
                Exposure = -5,
                Gamma = 2,
                Currency = "GBX",
                Valuation = Valuation.Sensitivity,
                Date = Dates[0],
            },
        ],
        ReadPositions("""
            date,id,asset,side,quantity,multiplier,exposure,gamma,currency,valuation,shift,proxy,Desk
            20100104,hedge,WTI,S,8,1000,,,usd,Futures,absolute,BRENT,oil
            20100104,,10Y,,,,-5,2,GBp,sensitivity,,,
            """).Lines);

    [Fact]
    public void A_funds_export_asks_which_column_is_meant()
    {
        const string Text = "Fund\nShares outstanding,\"1,000\"\n\nTicker,ISIN,Market Value,Shares,Account\n"
            + "JPM,US1,\"2,500,000.00\",100,A\nKO,US2,\"-750,000.00\",-50,A\nIBM,US3,5.00,1,B\n\nHoldings may change "
            + "at any time.";
        var options = new PositionFileOptions { Where = [new("account", "A")] };
        AssertRefused(() => ReadPositions(Text), "'Market Value', 'Shares'", "`exposure-column`");
        Assert.Equal(Expected, Held(ReadPositions(Text, options with { ExposureColumn = "market value" })));
        Assert.Equal(
            [("US1", 100), ("US2", -50)],
            ReadPositions(Text, options with { QuantityColumn = "Shares", TickerColumn = "ISIN" }).Lines
                .Select(line => (line.Asset, line.Quantity ?? 0)));
    }

    [Fact]
    public void Currency_signs_need_a_base_and_then_name_the_currencies()
    {
        const string Text = "asset,exposure\nJPM,$1000\nSAP,800 €\nNESN,CHF 5\nKO,7";
        AssertRefused(() => ReadPositions(Text), "Row 2", "row 3", "`base`");
        var lines = ReadPositions(Text, new PositionFileOptions { Book = new BookOptions { Base = "GBP" } }).Lines;
        Assert.Equal(["USD", "EUR", "CHF", null], lines.Select(line => line.Currency));
    }

    [Fact]
    public void Exposures_that_seem_converted_already_are_warned_of() => Assert.Equal(
        ["exposures-converted"],
        Codes(ReadPositions(
            "asset,exposure (USD),currency\nSAP,5,EUR", new() { Book = new() { Base = "USD" } }).Warnings));

    [Fact]
    public void An_asset_called_like_a_total_is_kept() =>
        Assert.Equal([("JPM", 5), ("SUM", 7)], Held(ReadPositions("asset,exposure\nJPM,5\nSUM,7\nSum,12")));

    [Theory]
    [InlineData("asset,exposure\nJPM,#DIV/0!\nKO,1", "Row 2", "#DIV/0!")]
    [InlineData("asset,exposure\nJPM,\nKO,1", "Row 2", "no exposure")]
    [InlineData("asset,quantity\nJPM,\nKO,1", "Row 2", "no quantity")]
    [InlineData("Titel;Wert\nJPM;viel\nKO;1", "Row 2", "'viel'")]
    [InlineData("asset,exposure\nJPM,1\nKO,lots", "Row 3", "'lots'")]
    [InlineData("asset,exposure\nJPM,1\nBank of New York Mellon,", "Row 3", "no exposure")]
    [InlineData("asset,exposure\nJPM,1\n,2", "Row 3", "no asset")]
    [InlineData("asset,exposure\nJPM,2,500,000", "Row 2", "quotes")]
    [InlineData("asset;exposure\nJPM;750.000", "`decimal")]
    [InlineData("asset,price\nJPM,100", "`exposure-column`")]
    [InlineData("asset,cost,value\nJPM,100,120", "'cost', 'value'")]
    [InlineData("asset,note,exposure\nJPM,core,1\nKO,Short,2", "Row 3", "minus")]
    [InlineData("asset,side,quantity\nJPM,L,1\nKO,L,-2", "Row 3", "'KO'", "side long and a minus sign")]
    [InlineData("asset,side,quantity\nJPM,S,-1\nKO,S,2", "Row 3", "row 2")]
    [InlineData("asset,side,quantity\nJPM,pay,1", "Row 2", "'pay'", "long or short")]
    [InlineData("asset,quantity,valuation\nJPM,1,option", "Row 2", "'option'", "cash, future, sensitivity")]
    [InlineData("asset,quantity,multiplier\nJPM,1,0", "Row 2", "multiplier")]
    [InlineData("date,asset,quantity\n2010-01-04,JPM,1\nsoon,JPM,2", "Row 3", "'soon'")]
    public void A_doubtful_file_is_refused(string text, params string[] words) =>
        AssertRefused(() => ReadPositions(text), words);

    private static IEnumerable<(string Asset, double? Exposure)> Held(Positions positions) =>
        Holdings.Of(positions.Lines, asOf: null).Lines.Select(line => (line.Asset, line.Exposure));
}
