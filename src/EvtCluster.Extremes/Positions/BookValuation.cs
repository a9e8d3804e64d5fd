namespace EvtCluster.Extremes.Positions;

/// <summary>Values a book's lines on one day, and applies each past period's moves to them.</summary>
internal sealed class BookValuation
{
    private readonly MarketData market;
    private readonly BookOptions options;
    private readonly Conversion conversion;
    private readonly int valuationRow;

    public BookValuation(
        Holdings holdings, MarketData data, ExchangeRates? rates, BookOptions options, BookDays days)
    {
        (market, this.options) = (data.Until(options.AsOf), options);
        conversion = new Conversion(holdings.Lines, market, rates, options);
        var histories = new Dictionary<(string, string?, PositionLine?), AssetHistory>();
        var held = holdings.Lines.Select(line => (Line: line, History: HistoryOf(line))).ToList();
        Periods = new Periods(market, [.. histories.Values], conversion, options.LongestGap, days.Only);
        var gaps = new GapWarnings(market, Periods, options);
        if (Periods.All.Length == 0)
        {
            throw gaps.TooFew();
        }

        valuationRow = Array.FindLastIndex(
            Periods.Rows, row => !(market.Dates?[row] > days.ValuedOn)) is >= 0 and var last
            ? Periods.Rows[last]
            : throw new InputException(Wording.Of($"The book has no prices by {days.ValuedOn:O}. Give a later day."));
        Lines = [.. held.Zip(NamesOf(holdings.Lines), (pair, name) => Value(pair.Line, name, pair.History))];
        Warnings = [.. holdings.Warnings, .. conversion.Warnings, .. gaps.Of(held, conversion.Foreign)];

        AssetHistory HistoryOf(PositionLine line)
        {
            // Lines on one asset share a history, unless a proxy makes it depend on the line.
            var key = (line.Asset, line.Currency, line.Proxy is null ? null : line);
            return histories.GetValueOrDefault(key) ?? (histories[key] = AssetHistory.Of(line, market, options));
        }
    }

    public Periods Periods { get; }

    public IReadOnlyList<ValuedLine> Lines { get; }

    public IReadOnlyList<Warning> Warnings { get; }

    public string? Unit => conversion.Unit;

    public DateOnly? Date => market.Dates?[valuationRow];

    public DateOnly[]? Days => market.Dates is { } dates ? Array.ConvertAll(Periods.Rows, row => dates[row]) : null;

    /// <summary>The last day up to which every asset and rate has been observed.</summary>
    public DateOnly? LastDate => Lines.Select(line => line.Description.LastDate)
        .Concat(conversion.Foreign.Select(rate => DateOf(Array.FindLastIndex(rate.OnRows, double.IsFinite))))
        .Min() ?? Date;

    /// <summary>Adds a line's loss in each period to <paramref name="losses"/>.</summary>
    public void AddLosses(ValuedLine line, Span<double> losses, bool withCurrency = true)
    {
        var (series, shift) = (line.History.Series, line.Position.Shift);
        var values = line.History.Values;
        var currency = withCurrency ? line.Currency : null;
        foreach (var (index, period) in Periods.All.Index())
        {
            var start = series.Kind == ValueKind.Prices ? Math.Max(period.From, 0) : period.To;
            var move = new MarketMove(
                series.Move(values[start], values[period.To], shift),
                currency is null ? 0 : Periods.Return(currency, period));
            losses[index] += line.Position.Loss(move);
            if (!double.IsFinite(losses[index]))
            {
                throw new InputException(
                    Wording.Of($"{Wording.Quote(series.Name)} has {values[start]} {market.Locate(start)}, ")
                    + $"which gives no finite loss under `values={OptionText.Name(series.Kind)}`. Empty the cell if "
                    + "the value is missing, give its position an absolute shift, or correct `values`.");
            }
        }
    }

    // Ids are given out first, so that an asset's name never displaces one.
    private static IEnumerable<string> NamesOf(IReadOnlyList<PositionLine> lines)
    {
        var taken = lines.Select(line => line.Id).OfType<string>().ToHashSet();
        var counts = new Dictionary<string, int>();
        return lines.Select(line => line.Id ?? FreeName(line.Asset));

        string FreeName(string asset)
        {
            var name = asset;
            while (!taken.Add(name))
            {
                name = $"{asset} ({counts[asset] = counts.GetValueOrDefault(asset, 1) + 1})";
            }

            return name;
        }
    }

    private DateOnly? DateOf(int row) => row < 0 ? null : market.Dates?[row];

    private ValuedLine Value(PositionLine line, string name, AssetHistory history)
    {
        var (kind, rate) = (history.Series.Kind, conversion.Rate(line, valuationRow));
        double? price = kind == ValueKind.Prices ? history.Values[valuationRow] : null;
        var amountRate = options.ExposuresIn == ExposureCurrency.Base ? 1 : rate;
        var position = Position.Of(line, new Mark(kind, price, rate, amountRate));
        var description = new ValuedPosition
        {
            Name = name,
            Line = line,
            Valuation = line.Valuation ?? Valuation.Cash,
            Shift = position.Shift,
            IsBalance = history.IsBalance,
            Price = price,
            Rate = rate,
            Value = position.Value,
            FirstDate = DateOf(history.FirstRow),
            LastDate = DateOf(history.LastRow),
            Missing = history.Values.Count(double.NaN),
            Carried = history.Carried,
            Proxied = history.Proxied,
        };
        return new ValuedLine(description, position, history, conversion.Of(line));
    }
}

/// <summary>Choices of days that a service makes, and that are no part of a book's definition.</summary>
/// <param name="ValuedOn">The day of valuation, where it is not the last.</param>
/// <param name="Only">The only days whose rows may be used.</param>
internal readonly record struct BookDays(DateOnly? ValuedOn, IReadOnlySet<DateOnly>? Only);

/// <summary>A line with all that its losses are worked out from.</summary>
/// <param name="Currency">Null where it has no currency risk.</param>
internal sealed record ValuedLine(
    ValuedPosition Description, Position Position, AssetHistory History, ForeignCurrency? Currency)
{
    public PositionLine Line => Description.Line;
}
