using EvtCluster.Extremes;
using EvtCluster.Extremes.Positions;
using EvtCluster.Tables.Books;
using EvtCluster.Tables.Layout;

namespace EvtCluster.Tables;

/// <summary>Positions valued on tables, whose names they match regardless of case and spaces.</summary>
/// <param name="Warnings">Those of reading the tables, of checking the columns in use, and of the valuation.</param>
public sealed record Book(ValuedBook Valued, IReadOnlyList<Warning> Warnings)
{
    /// <inheritdoc cref="ValuedBook.Losses"/>
    public PositionLosses Losses => Valued.Losses;

    /// <inheritdoc cref="ValuedBook.Exposures"/>
    public IReadOnlyList<double> Exposures => Valued.Exposures;

    /// <summary>A book of plain exposures, or one column, on one table.</summary>
    public static Book Of(
        Table table, ValueKind kind, IReadOnlyDictionary<string, double>? positions, string? column) =>
        Of(new BookInput(table, kind)
        {
            Lines = positions is null ? null : PositionLine.Of(positions),
            Column = column,
        });

    /// <exception cref="InputException">An asset is unknown or unreadable, or a line cannot be valued.</exception>
    public static Book Of(BookInput input)
    {
        var options = input.Options;
        var tables = new MarketTables(input.Data);
        List<Warning> warnings = [.. input.Data.SelectMany(data => data.Table.Provenance.Warnings)];
        var lines = (input.Lines, input.Column) switch
        {
            (null, null) => Everything(input.Data, warnings),
            (null, { } column) => [new PositionLine { Asset = tables.Require(column, "`column`"), Exposure = 1 }],
            ({ } given, null) => given.Select(Holdings.Checked).Select(tables.Respell),
            _ => throw new InputException("`column` and `positions` were both given. Give one series or one book."),
        };
        var holdings = Holdings.Of(lines, options.AsOf);
        var inUse = tables.UsedBy(holdings.Lines, options);
        var differenced = holdings.Lines.Where(line => Position.ShiftOf(line) == Shift.Absolute)
            .SelectMany(line => new[] { line.Asset, line.Proxy }).OfType<string>().ToHashSet();
        warnings.AddRange(inUse.SelectMany(data => Plausibility.Check(data.Table, data.Kind, differenced)));

        var market = MarketTables.Align(inUse);
        if (input.Lines is not null)
        {
            Totals.RefuseHeldWithParts(holdings.Lines, market);
        }

        var rates = input.Rates is { } table ? RatesOf(table, holdings.Lines, options, warnings) : null;
        var valued = new ValuedBook(holdings, market, rates, options, new BookDays(input.ValuedOn, input.OnlyDays));
        return new Book(valued, [.. warnings, .. valued.Warnings]);
    }

    private static List<PositionLine> Everything(IReadOnlyList<MarketTable> data, List<Warning> warnings)
    {
        var columns = data.SelectMany(one => Totals.Without(one, warnings)).ToList();
        var names = Wording.Names(columns.Select(column => column.Name));
        if (columns.Count(column => Headings.IsDailyRange(column.Name)) > 1)
        {
            throw new InputException($"The columns {names} describe one asset. Choose one with `column`.");
        }

        if (columns.Count > 1)
        {
            warnings.Add(new Warning(
                "unit-exposures",
                $"Each of {names} is held with an exposure of 1. Use `column` for one, or `positions` for a book."));
        }

        return [.. columns.DistinctBy(column => column.Name)
            .Select(column => new PositionLine
            {
                Asset = column.Name,
                Exposure = 1,
                Currency = CurrencyOf(column),
                Tags = column.Tags,
            })];
    }

    private static string? CurrencyOf(Column column) =>
        column.Tags?.FirstOrDefault(tag => Headings.IsCurrency(tag.Key)).Value is { } text
            ? Currency.CodeOf(text)
            : null;

    private static ExchangeRates RatesOf(
        Table table, IReadOnlyList<PositionLine> lines, BookOptions options, List<Warning> warnings)
    {
        if (table.Provenance.Repeats is { } repeats)
        {
            throw new InputException($"{repeats}. Exchange rates need one row a date: remove the other.");
        }

        var foreign = lines.Select(line => line.Currency).OfType<string>().Distinct()
            .Select(code => Currency.MajorOf(code).Code).Where(code => code != options.Base).ToList();
        List<Column> inUse = [.. table.Columns.Where(column => !column.IsText
            && foreign.Exists(code => column.Name.Contains(code, StringComparison.OrdinalIgnoreCase)))
            .Select(Table.Require)];
        warnings.AddRange(table.Description.Warnings);
        warnings.AddRange(inUse.Count > 0 ? Plausibility.CheckRates(table.With(inUse)) : []);
        var series = table.Usable.Select(column => new MarketSeries(column.Name, ValueKind.Prices, column.Values));
        return new ExchangeRates(new MarketData(series, table.Dates), options.FxPer);
    }
}
