namespace EvtCluster.Extremes.Positions;

/// <summary>The values that move a line, with whatever was filled in.</summary>
internal sealed class AssetHistory
{
    /// <summary>A gap is filled for at most this many rows.</summary>
    public const int RowsCarried = 5;

    private AssetHistory(MarketSeries series) => Series = series;

    /// <summary>Named after the asset, and NaN where a value is still missing.</summary>
    public MarketSeries Series { get; private init; }

    /// <summary>The row of the first value that was observed; -1 if there is none.</summary>
    public int FirstRow { get; private init; } = -1;

    /// <summary>The row of the last value that was observed; -1 if there is none.</summary>
    public int LastRow { get; private init; } = -1;

    public int Carried { get; private init; }

    /// <summary>The rows on which a proxy stands in.</summary>
    public int Proxied { get; private init; }

    /// <summary>Cash in the line's own currency, whose price is 1.</summary>
    public bool IsBalance { get; private init; }

    public ReadOnlySpan<double> Values => Series.Values.Span;

    /// <summary>Whether the line, if the data lacks its asset, is cash in its own currency.</summary>
    public static bool NamesOwnCurrency(PositionLine line, BookOptions options) =>
        (line.Currency ?? options.Base) is { } own && line.Asset.Equals(own, StringComparison.OrdinalIgnoreCase);

    public static AssetHistory Of(PositionLine line, MarketData market, BookOptions options)
    {
        var series = market.Find(line.Asset);
        if (series is null && NamesOwnCurrency(line, options))
        {
            var ones = Enumerable.Repeat(1.0, market.RowCount).ToArray();
            return new AssetHistory(new MarketSeries(line.Asset, ValueKind.Prices, ones)) { IsBalance = true };
        }

        var own = series is null ? null : Observed(series, options.Gaps);
        if (line.Proxy is null || own?.FirstRow == 0)
        {
            return own ?? throw line.Refusal($"is on {Wording.Quote(line.Asset)}, which the data lacks. Add it.");
        }

        var proxy = market.Find(line.Proxy)
            ?? throw line.Refusal(
                $"has the proxy {Wording.Quote(line.Proxy)}, which the data lacks. Add it, or correct the name.");
        var standIn = Observed(proxy, options.Gaps);
        return own is { FirstRow: > 0 } ? own.Extended(line, standIn.Series) : standIn.InPlaceOf(line);
    }

    private static AssetHistory Observed(MarketSeries series, GapRule rule)
    {
        var (values, carried) = rule == GapRule.Carry ? Carry(series) : (series.Values, 0);
        return new AssetHistory(series with { Values = values })
        {
            FirstRow = series.Values.Span.IndexOfAnyExcept(double.NaN),
            LastRow = series.Values.Span.LastIndexOfAnyExcept(double.NaN),
            Carried = carried,
        };
    }

    // A price that stays as it was is a return, or a profit, of 0.
    private static (ReadOnlyMemory<double> Values, int Count) Carry(MarketSeries series)
    {
        var values = series.Values.ToArray();
        var (age, count) = (RowsCarried, 0);
        for (var row = 0; row < values.Length; row++)
        {
            age = double.IsNaN(values[row]) ? age + 1 : 0;
            if (age is > 0 and <= RowsCarried)
            {
                values[row] = series.Kind == ValueKind.Prices ? values[row - 1] : 0;
                count++;
            }
        }

        return (values, count);
    }

    // An asset that is not listed yet has its proxy's moves, but no price of its own.
    private AssetHistory InPlaceOf(PositionLine line)
    {
        var needsPrice = line.Quantity is not null || line.Shift == Shift.Absolute;
        if (needsPrice && line.Valuation != Valuation.Sensitivity)
        {
            throw line.Refusal("has no price of its own to be valued at. Give its exposure, with a relative shift.");
        }

        return new AssetHistory(Series with { Name = line.Asset })
        {
            FirstRow = FirstRow,
            LastRow = LastRow,
            Proxied = Values.Length - Values.Count(double.NaN),
        };
    }

    private AssetHistory Extended(PositionLine line, MarketSeries proxy)
    {
        if (proxy.Kind != Series.Kind)
        {
            throw line.Refusal(
                $"has {OptionText.Name(Series.Kind)}, and its proxy has {OptionText.Name(proxy.Kind)}. "
                + "Choose a proxy whose data is of the same kind.");
        }

        var values = Series.Values.ToArray();
        var standIn = proxy.Values.Span[..(FirstRow + 1)];
        var anchor = standIn.LastIndexOfAnyExcept(double.NaN);
        var shift = Position.ShiftOf(line);
        for (var row = 0; row < FirstRow && anchor >= 0; row++)
        {
            values[row] = (Series.Kind, shift) switch
            {
                (ValueKind.Prices, Shift.Relative) => values[FirstRow] * (standIn[row] / standIn[anchor]),
                (ValueKind.Prices, Shift.Absolute) => values[FirstRow] + (standIn[row] - standIn[anchor]),
                _ => standIn[row],
            };
        }

        return new AssetHistory(Series with { Values = values })
        {
            FirstRow = FirstRow,
            LastRow = LastRow,
            Carried = Carried,
            Proxied = FirstRow - values.AsSpan(0, FirstRow).Count(double.NaN),
        };
    }
}
