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
            var (first, second) = (match.Groups["first"].Value, match.Groups["second"].Value);
            if (second.Length > 0)
            {
                quotes.Add(new Quote(first.ToUpperInvariant(), second.ToUpperInvariant(), series));
            }
            else if (match.Success && per is not null)
            {
                quotes.Add(new Quote(per, first.ToUpperInvariant(), series));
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

    // Also as vendors write them: EURUSD=X, EURUSD Curncy.
    [GeneratedRegex(
        @"^((?<first>[A-Z]{3})(?<second>[A-Z]{3})?|"
        + @"(?<first>[A-Z]{3,4}) ?[-/_. ] ?(?<second>[A-Z]{3,4}))(=X?| Curncy)?$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture)]
    private static partial Regex RateName();

    /// <summary>The series is what one unit of the bought currency costs in the paid one.</summary>
    private sealed record Quote(string Bought, string Paid, MarketSeries Series);
}
