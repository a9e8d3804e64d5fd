using System.Text.RegularExpressions;

namespace EvtCluster.Extremes.Positions;

/// <summary>Dated exchange rates, which convert between any two currencies that a chain of them links.</summary>
public sealed partial class ExchangeRates
{
    /// <summary>A rate that is missing on a day is the latest of this many days before.</summary>
    internal const int DaysCarried = 7;

    private readonly DateOnly[] dates;
    private readonly List<Quote> quotes = [];

    /// <summary>Takes series named as pairs (EURUSD or EUR/USD is dollars for one euro), or by one currency.</summary>
    /// <param name="rates">The rates, with their dates. Series with other names are passed over.</param>
    /// <param name="per">A series named by one currency holds its units for one of this.</param>
    /// <exception cref="InputException">There are no dates, no series is a rate, or a direction is unknown.</exception>
    public ExchangeRates(MarketData rates, string? per = null)
    {
        dates = [.. rates.Dates ?? throw new InputException("The exchange rates have no dates. Add a column of them.")];
        per = per is null ? null : Currency.Require("fx-per", per);
        var undirected = new List<string>();
        foreach (var series in rates.Series)
        {
            var match = RateName().Match(series.Name);
            if (QuoteOf(match, series, per) is { } quote)
            {
                quotes.Add(quote);
            }
            else if (match.Success)
            {
                undirected.Add(series.Name);
            }
        }

        if (quotes.Count == 0)
        {
            throw new InputException(undirected.Count > 0
                ? $"The exchange rates {Wording.Names(undirected)} do not say what they buy. Give `fx-per` with the "
                    + "currency of which they buy one unit, or name each as a pair, such as EURUSD."
                : $"None of {Wording.Names(rates.Series.Select(series => series.Name))} names an exchange rate. "
                    + "Name each as a pair, such as EURUSD, or by its currency and give `fx-per`.");
        }
    }

    /// <summary>The currencies that have a rate.</summary>
    internal IEnumerable<string> Currencies =>
        quotes.SelectMany(quote => new[] { quote.Bought, quote.Paid }).Distinct();

    /// <summary>
    /// What one unit of a currency costs in another on each day, NaN without a rate; null if none links them.
    /// </summary>
    internal Func<DateOnly, double>? Between(string from, string to)
    {
        // Breadth first, so that a direct quote wins over a cross.
        var reached = new Dictionary<string, Func<DateOnly, double>> { [from] = _ => 1 };
        var waiting = new Queue<string>([from]);
        while (waiting.TryDequeue(out var here))
        {
            var soFar = reached[here];
            foreach (var quote in quotes)
            {
                if (quote.Bought == here && reached.TryAdd(quote.Paid, day => soFar(day) * On(day, quote.Series)))
                {
                    waiting.Enqueue(quote.Paid);
                }
                else if (quote.Paid == here && reached.TryAdd(quote.Bought, day => soFar(day) / On(day, quote.Series)))
                {
                    waiting.Enqueue(quote.Bought);
                }
            }
        }

        return reached.GetValueOrDefault(to);
    }

    private static Quote? QuoteOf(Match name, MarketSeries series, string? per)
    {
        string Part(string group) => name.Groups[group].Value.ToUpperInvariant();
        var first = Part("first");
        return (Part("second"), Part("vendor"), per) switch
        {
            _ when !name.Success => null,
            ([_, ..] second, _, _) => new Quote(first, second, series),

            // A vendor's ticker of one currency is against the dollar: Yahoo's for one dollar, and the others' as the
            // market quotes it.
            (_, not ("" or "=X"), _) when first is "EUR" or "GBP" or "AUD" or "NZD" or "BWP" or "XAU" or "XAG" =>
                new Quote(first, "USD", series),
            (_, not "", _) => new Quote("USD", first, series),
            (_, _, null) => null,
            _ when first == per && series.Values.Span.ContainsAnyExcept(1, double.NaN) => throw new InputException(
                $"`fx-per={per}` says that each rate buys one {per}, but the column {Wording.Quote(series.Name)} is "
                + "not 1. Give the currency that the rates are quoted against."),
            _ => new Quote(per, first, series),
        };
    }

    private double On(DateOnly day, MarketSeries series)
    {
        var found = Array.BinarySearch(dates, day);
        var row = found < 0 ? ~found - 1 : found;
        for (; row >= 0 && day.DayNumber - dates[row].DayNumber <= DaysCarried; row--)
        {
            var rate = series.Values.Span[row];
            if (rate <= 0)
            {
                throw new InputException(
                    Wording.Of($"The exchange rate {Wording.Quote(series.Name)} is {rate} on {dates[row]:O}. ")
                    + "Rates are positive: correct the cell, or empty it.");
            }

            if (!double.IsNaN(rate))
            {
                return rate;
            }
        }

        return double.NaN;
    }

    // Also as vendors write them: EURUSD=X, JPY=, EURUSD BGN Curncy, USD per EUR.
    [GeneratedRegex(
        @"^((?<first>[A-Z]{3})(?<second>[A-Z]{3})?|"
        + @"(?<second>[A-Z]{3,4})[ _]per[ _](?<first>[A-Z]{3,4})|"
        + @"(?<first>[A-Z]{3,4}) ?[-/_. ] ?(?<second>[A-Z]{3,4}))(?<vendor>=X?|( [A-Z]{3,4})? Curncy)?$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture)]
    private static partial Regex RateName();

    /// <summary>The series is what one unit of the bought currency costs in the paid one.</summary>
    private sealed record Quote(string Bought, string Paid, MarketSeries Series);
}
