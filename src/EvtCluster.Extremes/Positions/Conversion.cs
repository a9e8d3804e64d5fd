namespace EvtCluster.Extremes.Positions;

/// <summary>The rates that bring a book's lines into its base currency, on each row of its data.</summary>
internal sealed class Conversion
{
    private readonly Dictionary<string, ForeignCurrency> foreign = [];
    private readonly string? baseCode;

    public Conversion(IReadOnlyList<PositionLine> lines, MarketData market, ExchangeRates? rates, BookOptions options)
    {
        string[] named = [.. lines.Select(line => line.Currency).OfType<string>().Distinct()];
        if (options.Base is null)
        {
            if (rates is not null)
            {
                throw new InputException("There are exchange rates, but no currency to convert to. Give `base`.");
            }

            Unit = named is [var only] ? only : null;
            Warnings = named.Length > 1 ? [Mixed(named)] : [];
            return;
        }

        Unit = baseCode = Currency.Require("base", options.Base);
        foreach (var line in lines.Where(line => line.Currency is not null).DistinctBy(line => line.Currency))
        {
            if (Currency.MajorOf(line.Currency!).Code != Currency.MajorOf(baseCode).Code)
            {
                foreign[line.Currency!] = Convert(line, baseCode, market, rates);
            }
        }
    }

    /// <summary>The currency of the losses, where it is known.</summary>
    public string? Unit { get; }

    public Warning[] Warnings { get; } = [];

    public IEnumerable<ForeignCurrency> Foreign => foreign.Values;

    /// <summary>Null where the line has no currency risk.</summary>
    public ForeignCurrency? Of(PositionLine line) => line.Currency is { } code ? foreign.GetValueOrDefault(code) : null;

    /// <summary>The base currency paid for one unit of the line's.</summary>
    public double Rate(PositionLine line, int row) =>
        (Of(line)?.OnRows[row] ?? 1) * (baseCode is null ? 1 : ShareOf(line.Currency ?? baseCode) / ShareOf(baseCode));

    private static double ShareOf(string code) => Currency.MajorOf(code).Share;

    public static Warning Mixed(string[] named) => new(
        "mixed-currencies",
        $"The positions are in {Wording.List(named)}, and their amounts were added up as if in one currency. "
        + "Give `base` and `fx` to convert them, with `exposures-in=base` if the exposures are converted already.");

    private static ForeignCurrency Convert(PositionLine line, string baseCode, MarketData market, ExchangeRates? rates)
    {
        var (from, to) = (Currency.MajorOf(line.Currency!).Code, Currency.MajorOf(baseCode).Code);
        if (rates is null)
        {
            throw line.Refusal($"is in {from}, and the base is {to}. Give a table of exchange rates with `fx`.");
        }

        var on = rates.Between(from, to) ?? throw line.Refusal(
            $"is in {from}, which has no rate to {to}: the rates cover {Wording.List(rates.Currencies, shown: 20)}. "
            + $"Add the column {from}{to} to them, or correct the currency.");
        var dates = market.Dates ?? throw line.Refusal(
            $"is in {from}, but the data has no dates to find its rates by. Add a column of dates.");
        double[] onRows = [.. dates.Select(on)];
        return Array.Exists(onRows, double.IsFinite)
            ? new ForeignCurrency(from, $"{from}/{to}", onRows, on)
            : throw line.Refusal(
                $"is in {from}, which has no rate to {to} on any of the data's dates. Add those days.");
    }
}

/// <summary>What one currency costs in the base.</summary>
/// <param name="Pair">Such as EUR/USD.</param>
/// <param name="OnRows">NaN where a row has no rate.</param>
internal sealed record ForeignCurrency(string Code, string Pair, double[] OnRows, Func<DateOnly, double> On);
