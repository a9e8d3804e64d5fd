using EvtCluster.Extremes;
using EvtCluster.Extremes.Positions;
using EvtCluster.Tables.Versions;

namespace EvtCluster.Tables.Books;

/// <summary>Finds a book's assets in its tables, and lines their columns up.</summary>
internal sealed class MarketTables
{
    private readonly IReadOnlyList<MarketTable> data;
    private readonly NameIndex names;

    public MarketTables(IReadOnlyList<MarketTable> data)
    {
        this.data = data.Count > 0 ? data : throw new InputException("The book has no data. Give at least one table.");
        var all = data.SelectMany(one => one.Table.Columns).Select(column => column.Name);
        names = new NameIndex([.. all.Distinct()]);
    }

    /// <summary>The name as the data spells it.</summary>
    public string Require(string name, string asker) => names.Names[names.Find(name, asker)];

    /// <summary>The line with its asset and proxy spelt as in the data, where that has them.</summary>
    public PositionLine Respell(PositionLine line) =>
        line with { Asset = Spelling(line.Asset), Proxy = line.Proxy is null ? null : Spelling(line.Proxy) };

    /// <summary>
    /// The tables that the lines draw on, cut down to their columns and to the rows up to the last day.
    /// </summary>
    public List<MarketTable> UsedBy(IReadOnlyList<PositionLine> lines, BookOptions options)
    {
        var wanted = new HashSet<string>();
        foreach (var line in lines)
        {
            var mayBeAbsent = line.Proxy is not null || AssetHistory.NamesOwnCurrency(line, options);
            if (!mayBeAbsent || data.Any(one => Holds(one.Table, line.Asset)))
            {
                wanted.Add(Require(line.Asset, line.Row is { } row ? $"row {row} of the positions" : "the positions"));
            }

            // An unknown proxy is refused only where it would have to stand in.
            if (line.Proxy is not null && names.Contains(line.Proxy))
            {
                wanted.Add(Require(line.Proxy, $"the positions as the proxy of {Wording.Quote(line.Name)}"));
            }
        }

        var used = new List<MarketTable>();
        foreach (var (table, kind) in data)
        {
            List<Column> columns = [.. table.Columns.Where(column => wanted.Contains(column.Name))
                .Select(column => table.Require(column.Name, "the positions"))];
            if (columns.Count > 0)
            {
                used.Add(new MarketTable(table.With(columns).Until(options.AsOf), kind));
            }
        }

        // A book of balances alone still takes its days from the data.
        return used.Count > 0 ? used : [new MarketTable(DaysOf(data[0].Table).Until(options.AsOf), ValueKind.Losses)];
    }

    /// <summary>The tables' columns on the rows of all their dates.</summary>
    public static MarketData Align(List<MarketTable> tables)
    {
        var series = new List<MarketSeries>();
        var joined = tables is [var only] ? only.Table : TableMerger.SideBySide([.. tables.Select(one => one.Table)]);
        foreach (var column in joined.Usable)
        {
            var holders = tables.Where(one => one.Table.Names.TryFind(column.Name) is { } place
                && one.Table.Columns[place].Name == column.Name);
            series.Add(holders.Select(one => one.Kind).Distinct().ToList() is [var kind]
                ? new MarketSeries(column.Name, kind, column.Values)
                : throw new InputException(
                    $"{Wording.Quote(column.Name)} is in tables that hold different kinds of value. "
                    + "Rename it in one."));
        }

        return new MarketData(series, joined.Dates);
    }

    private static Table DaysOf(Table table) =>
        new(table.Days, [new Column("", new double[table.RowCount])], table.Provenance);

    private static bool Holds(Table table, string asset) =>
        table.Names.TryFind(asset) is { } place && !table.Columns[place].IsEmpty;

    private string Spelling(string name) =>
        names.TryFind(name) is { } place ? names.Names[place] : NameIndex.Tidy(name);
}
