namespace EvtCluster.Extremes.Positions;

/// <summary>
/// The periods over which a book has a loss. A row counts only if every asset and rate in use has a value on it, and a
/// price's move runs from one such row to the next, so that a gap is spanned and never becomes a zero return.
/// </summary>
internal sealed class Periods
{
    private readonly MarketData market;

    public Periods(
        MarketData market,
        IReadOnlyList<AssetHistory> assets,
        Conversion conversion,
        int? longestGap,
        IReadOnlySet<DateOnly>? only)
    {
        this.market = market;
        var lacking = new bool[market.RowCount];
        Missing = [.. assets.Select(asset => (asset.Series.Name, Count: MarkGaps(asset.Values, lacking)))
            .Concat(conversion.Foreign.Select(rate => (Name: rate.Pair, Count: MarkGaps(rate.OnRows, lacking))))
            .Where(series => series.Count > 0).Distinct().OrderByDescending(series => series.Count)];
        Rows = [.. Enumerable.Range(0, market.RowCount)
            .Where(row => !lacking[row] && (only is null || market.Dates is null || only.Contains(market.Dates[row])))];
        SpanRows = assets.All(asset => asset.IsBalance)
            || assets.Any(asset => asset is { IsBalance: false, Series.Kind: ValueKind.Prices });
        var all = SpanRows
            ? Rows.Zip(Rows.Skip(1), (from, to) => new Period(from, to))
            : Rows.Select(row => new Period(row - 1, row))
                .Where(period => conversion.Foreign.All(rate => double.IsFinite(Return(rate, period))));
        var split = all.ToLookup(period => SpanRows && DaysOf(period) > longestGap);
        All = [.. split[false]];
        TooLong = split[true].Count();
        Dates = market.Dates is { } dates ? Array.ConvertAll(All, period => dates[period.To]) : null;
    }

    /// <summary>The rows that count.</summary>
    public int[] Rows { get; }

    public Period[] All { get; }

    /// <summary>The day on which each period ends.</summary>
    public DateOnly[]? Dates { get; }

    /// <summary>Whether moves are taken between rows, as for prices, or each row holds its own.</summary>
    public bool SpanRows { get; }

    /// <summary>The number of periods that were left out for their length.</summary>
    public int TooLong { get; }

    /// <summary>The assets and rates that lack values, the worst first.</summary>
    public IReadOnlyList<(string Name, int Count)> Missing { get; }

    /// <summary>The simple return of a currency in the base.</summary>
    public double Return(ForeignCurrency rate, Period period) =>
        (rate.OnRows[period.To] / (period.From < 0 ? rate.On(DayBeforeFirstRow()) : rate.OnRows[period.From])) - 1;

    private static int MarkGaps(ReadOnlySpan<double> values, bool[] lacking)
    {
        var count = 0;
        for (var row = 0; row < values.Length; row++)
        {
            if (double.IsNaN(values[row]))
            {
                lacking[row] = true;
                count++;
            }
        }

        return count;
    }

    private int? DaysOf(Period period) => market.Dates?[period.To].DayNumber - market.Dates?[period.From].DayNumber;

    // The first row of returns does not say when its period began, so it is taken to be as long as the next ones.
    private DateOnly DayBeforeFirstRow()
    {
        const int RowsConsulted = 5;
        var step = Enumerable.Range(1, Math.Min(RowsConsulted, market.RowCount - 1))
            .Min(row => DaysOf(new Period(row - 1, row)));
        return DateOnly.FromDayNumber(Math.Max(0, market.Dates![0].DayNumber - (step ?? 1)));
    }
}

/// <summary>
/// The rows between which one loss is taken. It starts at -1 where the first row holds a move of its own.
/// </summary>
internal readonly record struct Period(int From, int To);
