using System.Text.Json;
using EvtCluster.Extremes;
using EvtCluster.Extremes.Positions;
using static EvtCluster.Tables.Tests.Files;

namespace EvtCluster.Tables.Tests;

/// <summary>Losses worked out by hand.</summary>
public sealed class ValuationTests
{
    // A falls by 20, or a fifth, while the euro rises by a quarter to 1.25 dollars.
    private const string Prices = "date,A,OIL\n2010-01-04,100,10\n2010-01-05,80,-30";
    private const string Rates = "date,EURUSD\n2010-01-04,1\n2010-01-05,1.25";
    private const string Columns = "asset,quantity,multiplier,exposure,currency,valuation,shift,gamma\n";
    private static readonly BookOptions InDollars = new() { Base = "USD" };

    [Theory]
    [InlineData("A,3,,,USD", 240, 48)]
    [InlineData("A,3,10,,EUR", 3000, 0)]
    [InlineData("A,,,400,EUR,future", 500, 125)]
    [InlineData("A,-2,,,EUR,future,absolute", -200, -62.5)]
    [InlineData("A,1,,,EUR,cash,absolute", 100, 6.25)]
    [InlineData("A,,,160,USD,cash,absolute", 160, 40)]
    [InlineData("OIL,2,,,USD,future,absolute", -60, 80)]
    [InlineData("A,,,8,EUR,sensitivity,,0.4", 10, 125)]
    [InlineData("A,4,2,,USD,sensitivity", 8, 160)]
    [InlineData("EUR,400,,,EUR", 500, -125)]
    [InlineData("A,100,,,USX", 80, 16)]
    public void A_line_has_its_value_and_its_loss(string line, double value, double loss)
    {
        var book = Hold(Columns + line, InDollars);
        Assert.Equal(value, Assert.Single(book.Valued.Positions).Value, 1e-12);
        Assert.Equal(loss, Assert.Single(book.Losses.Total.Losses.ToArray()), 1e-12);
        Assert.Equal("USD", book.Losses.Unit);
    }

    [Fact]
    public void The_currencys_part_of_the_loss_is_kept_apart()
    {
        var book = Hold(Columns + "A,,,500,EUR\nUSD,9,,,USD", InDollars with { ExposuresIn = ExposureCurrency.Base });
        Assert.Equal([500], book.Exposures);
        Assert.Equal(["EUR"], book.Losses.CurrencyParts!.Names);
        Assert.Equal(-100, book.Losses.CurrencyParts.Total.Losses[0], 1e-12);
        Assert.Equal([-50, 0], book.Valued.LossesUnder(_ => new MarketMove(0, 0.1)));
    }

    [Theory]
    [InlineData(ValueKind.Returns, "-0.2", 0)]
    [InlineData(ValueKind.Pnl, "-0.2", 0.3125)]
    public void Returns_and_profits_meet_the_rate_of_their_own_period(ValueKind kind, string cell, double loss)
    {
        var book = Hold(
            "asset,exposure,currency\nA,1,EUR", InDollars, $"date,A\n2010-01-04,0\n2010-01-05,{cell}", kind: kind);
        Assert.Equal(loss, Assert.Single(book.Losses.Total.Losses.ToArray()), 1e-12);
    }

    [Fact]
    public void A_rate_is_carried_for_seven_days_and_a_row_without_one_is_left_out()
    {
        const string Data = "date,A\n2010-01-04,100\n2010-01-12,50\n2010-01-13,7\n2010-01-14,25";
        var book = Hold("asset,exposure,currency\nA,1,EUR", InDollars, Data, Rates + "\n2010-01-14,2.5");
        Assert.Equal([2.5 * (1 - (0.5 * 1.25)), 0], book.Losses.Total.Losses.ToArray());
    }

    [Theory]
    [InlineData("EUR=", "1.25")]
    [InlineData("EUR BGN Curncy", "1.25")]
    [InlineData("USD per EUR", "1.25")]
    [InlineData("EUR=X", "0.8")]
    public void A_vendors_ticker_has_its_own_direction(string name, string rate) => Assert.Equal(
        500,
        Hold(Columns + "EUR,400,,,EUR", InDollars with { FxPer = "USD" }, rates: RatesCalled(name, rate)).Exposures[0],
        1e-12);

    [Fact]
    public void Doubtful_rates_are_reported()
    {
        const string Line = "asset,quantity,currency\nA,1,EUR";
        AssertRefused(() => Hold(Line, InDollars with { FxPer = "EUR" }, rates: RatesCalled("EUR", "2")), "not 1");
        AssertRefused(() => Hold(Line, InDollars, rates: "date,GBPUSD,EURUSD\n2010-01-04,1,1\n2010-01-05,1,x"), "'x'");
        Assert.Contains("possible-split", Codes(Hold(Line, InDollars, rates: RatesCalled("EURUSD", "125")).Warnings));
        Assert.Contains("stale-rate", Codes(Hold(Line, InDollars, Prices + "\n2010-01-13,70,1").Warnings));
    }

    [Fact]
    public void An_unknown_proxy_is_refused_only_where_it_is_needed()
    {
        Assert.Equal([1], Hold("asset,exposure,proxy\nA,1,SPX", new(), rates: null).Exposures);
        AssertRefused(() => Hold("asset,exposure,proxy\nNEW,1,SPX", new(), rates: null), "Row 2", "'SPX'");
    }

    [Theory]
    [InlineData("A,1,,,JPY", "Row 2", "JPY", "JPYUSD")]
    [InlineData("A,1,,,Dollars", "Row 2", "'Dollars'")]
    [InlineData("A,1,,,USD,cash,,2", "Row 2", "gamma")]
    [InlineData("A,,,1,USD,sensitivity,relative", "Row 2", "absolute")]
    [InlineData("CHF,1,,,EUR", "'CHF'", "row 2")]
    [InlineData("USD,1,,,USD", "only cash")]
    public void A_line_that_cannot_be_valued_is_named(string line, params string[] words) =>
        AssertRefused(() => Hold(Columns + line, InDollars), words);

    [Fact]
    public void Options_that_do_not_fit_the_data_name_their_remedy()
    {
        const string Line = "asset,quantity,currency\nA,1,EUR";
        AssertRefused(() => Hold(Line, InDollars, kind: ValueKind.Returns), "Row 2", "quantity", "`values=prices`");
        AssertRefused(() => Hold(Line, InDollars, rates: null), "Row 2", "`fx`");
        AssertRefused(() => Hold(Line, InDollars, rates: "date,EUR\n2010-01-04,1"), "`fx-per`");
        AssertRefused(() => Hold(Line, new BookOptions()), "`base`");
        AssertRefused(() => Hold(Line, InDollars with { AsOf = new(2009, 1, 1) }), "`as-of=2009-01-01`", "2010-01-04");
    }

    [Fact]
    public void Without_a_base_one_currency_is_the_unit_and_two_are_a_warning()
    {
        Assert.Equal("EUR", Hold("asset,exposure,currency\nA,1,EUR", new(), rates: null).Valued.Unit);
        var mixed = Hold("asset,exposure,currency\nA,1,EUR\nA,1,JPY", new(), rates: null);
        Assert.Null(mixed.Valued.Unit);
        Assert.Equal(["mixed-currencies"], Codes(mixed.Warnings));
    }

    [Theory]
    [InlineData(null, 3 * 40)]
    [InlineData(6, 3 * 50)]
    [InlineData(5, 2 * 80)]
    public void The_snapshot_in_force_is_valued_at_that_days_price(int? day, double value)
    {
        const string Data = "date,A\n2010-01-04,100\n2010-01-05,80\n2010-01-06,50\n2010-01-07,40";
        var options = new BookOptions { AsOf = day is { } known ? new DateOnly(2010, 1, known) : null };
        Assert.Equal(
            [value], Hold("date,asset,quantity\n2010-01-06,A,3\n2010-01-04,A,2", options, Data, null).Exposures);
    }

    [Fact]
    public void A_book_valued_on_an_earlier_day_then_loses_what_its_holder_did()
    {
        var input = new BookInput(Read("date,A\n2010-01-04,100\n2010-01-05,80\n2010-01-06,50"), ValueKind.Prices)
        {
            Lines = [new() { Asset = "A", Quantity = 2 }],
            ValuedOn = Dates[1],
        };
        Assert.Equal(2 * (80 - 50), Book.Of(input).Losses.Total.Losses[^1], 1e-12);
        var skipping = input with { ValuedOn = null, OnlyDays = new HashSet<DateOnly> { Dates[0], new(2010, 1, 6) } };
        Assert.Equal([50], Book.Of(skipping).Losses.Total.Losses.ToArray());
    }

    [Fact]
    public void Lines_are_summed_unless_an_id_or_a_tag_tells_them_apart()
    {
        var book = Hold("asset,exposure,id,desk\nA,1,,x\n a ,2,,x\nA,4,,y\nA,8,hedge,y", new(), rates: null);
        Assert.Equal(["A", "A (2)", "hedge"], book.Losses.Names);
        Assert.Equal([3, 4, 8], book.Exposures);
        Assert.Equal(["positions-summed"], Codes(book.Warnings));
        Assert.Equal(["A"], book.Losses.By("asset").Names);
        Assert.Equal(12 * 0.2, book.Losses.By("desk").Series[1].Losses[0], 1e-12);
    }

    [Fact]
    public void A_price_is_carried_for_five_rows_and_the_fills_are_counted()
    {
        var cells = "100,,,,,,,50,,25".Split(',');
        var data = "date,A,B\n" + string.Join('\n', Weekdays(10).Zip(cells, (day, cell) => $"{day:O},{cell},1"));
        var book = Hold("asset,exposure\nA,1", new() { Gaps = GapRule.Carry }, data, null);
        Assert.Equal([0, 0, 0, 0, 0, 0.5, 0, 0.5], book.Losses.Total.Losses.ToArray());
        Assert.Equal((6, 1), (book.Valued.Positions[0].Carried, book.Valued.Positions[0].Missing));
        Assert.Contains(book.Warnings, warning => warning.Message.Contains("'A' on 6 rows", StringComparison.Ordinal));
        var dropped = Hold("asset,exposure\nA,1", new(), data, null);
        Assert.Contains(
            dropped.Warnings, warning => warning.Message.Contains("`gaps=carry`", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("NEW,10,relative,OLD", new[] { 5.0, -2, 5 }, 2)]
    [InlineData("NEW,10,absolute,OLD", new[] { 10.0, -2, 10 }, 2)]
    [InlineData("UNLISTED,10,relative,OLD", new[] { 5.0, -2, 0 }, 4)]
    public void A_proxy_stands_in_before_the_first_price(string line, double[] losses, int proxied)
    {
        const string Data = "date,OLD,NEW\n2010-01-04,20,\n2010-01-05,10,\n2010-01-06,12,20\n2010-01-07,12,10";
        var book = Hold("asset,exposure,shift,proxy\n" + line, new(), Data, null);
        Assert.Equal(losses, book.Losses.Total.Losses.ToArray().Select(loss => Math.Round(loss, 12)));
        Assert.Equal(proxied, book.Valued.Positions[0].Proxied);
    }

    [Fact]
    public void A_stale_price_is_refused_for_a_quantity_and_reported_for_an_exposure()
    {
        var data = "date,A,B\n"
            + string.Join('\n', Weekdays(12).Select((day, row) => $"{day:O},{(row < 2 ? row + 20 : "")},{row + 50}"));
        AssertRefused(
            () => Hold("asset,quantity\nB,1\nA,1", new(), data, null), "Row 3", "'A'", "stale", "`as-of=2010-01-05`");
        var book = Hold("asset,exposure\nB,1\nA,1", new() { Gaps = GapRule.Carry }, data, null);
        Assert.Contains("stale-price", Codes(book.Warnings));
        Assert.Equal(Dates[1], book.Valued.LastDate);
    }

    [Fact]
    public void Prices_and_a_pricers_profits_make_one_book()
    {
        var profits = Read("date,option\n2010-01-01,9\n2010-01-04,9\n2010-01-05,7");
        var input = new BookInput([new(Read(Prices), ValueKind.Prices), new(profits, ValueKind.Pnl)])
        {
            Lines = ReadPositions("asset,quantity,exposure\na,1,\nOption,,2").Lines,
        };
        Assert.Equal(16 - 14, Assert.Single(Book.Of(input).Losses.Total.Losses.ToArray()), 1e-12);
    }

    [Fact]
    public void The_library_values_lines_that_came_as_json()
    {
        const string Json =
            """[{"asset":"A","quantity":2,"side":"short","currency":"EUR","valuation":"future","tags":{"desk":"x"}}]""";
        var lines = JsonSerializer.Deserialize<PositionLine[]>(Json, EvtJson.Options)!;
        MarketData Market(string name, params double[] values) =>
            new([new MarketSeries(name, ValueKind.Prices, values)], Dates[..2]);
        var book = ValuedBook.Of(
            lines, Market("A", 100, 80), InDollars, new ExchangeRates(Market("EUR", 1, 0.8), per: "USD"));
        Assert.Equal(-50, book.Losses.Total.Losses[0], 1e-12);
        Assert.Equal(Json, JsonSerializer.Serialize(lines, EvtJson.Options));
    }

    private static string RatesCalled(string name, string last) => $"date,{name}\n2010-01-04,1\n2010-01-05,{last}";

    private static Book Hold(
        string positions,
        BookOptions options,
        string data = Prices,
        string? rates = Rates,
        ValueKind kind = ValueKind.Prices) =>
        Book.Of(new BookInput(Read(data), kind)
        {
            Lines = ReadPositions(positions, new PositionFileOptions { Book = options }).Lines,
            Rates = rates is null ? null : Read(rates),
            Options = options,
        });
}
