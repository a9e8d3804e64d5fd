using EvtCluster.Extremes;
using EvtCluster.Tables.Cells;

namespace EvtCluster.Tables.Layout;

/// <summary>
/// Which columns place the rows in time, which may name a long table's assets, and which hold numbers.
/// </summary>
/// <param name="Asset">The column of assets, where its heading or the user says that it is one.</param>
/// <param name="Labels">The other columns of words.</param>
internal sealed record ColumnRoles(TimeAxis Axis, int? Asset, int[] Labels, int[] Values)
{
    /// <summary>
    /// The columns that it covers, where the sheet holds several series side by side, each with its dates.
    /// </summary>
    public int[]? Block { get; init; }

    public static bool IsNone(string? option) => "none".Equals(option, StringComparison.OrdinalIgnoreCase);

    /// <summary>One set of roles for the table, or one for each series that has dates of its own.</summary>
    /// <param name="excluded">Columns that only choose the rows.</param>
    public static ColumnRoles[] Of(Sample sample, Header header, ReadOptions options, IEnumerable<int> excluded)
    {
        var search = new TimeAxisSearch(sample, header);
        int[] columns =
            [.. Enumerable.Range(0, header.Names.Length).Except(header.OtherFields ?? (IEnumerable<int>)[])];
        if (!IsNone(options.DateColumn)
            && new DateBlocks(sample, header, search.Dated).Find(options.DateColumn) is { } blocks)
        {
            return [.. blocks.Select(block =>
                new ColumnRoles(
                    search.On(block[0]) with { TimeOfDay = null }, null, [], [.. block.Skip(1).Intersect(columns)])
                {
                    Block = block,
                }).Where(roles => roles.Values.Length > 0)];
        }

        var axis = search.Find(options.DateColumn);
        var others = Array.FindAll(columns, column => !axis.Contains(column));
        var mayBeLong = (axis.Date.Length > 0 || axis.Counter is not null) && !IsNone(options.AssetColumn);
        var asset = options.AssetColumn is { } name && !IsNone(name)
            ? header.Find(name, "`asset-column`")
            : others.Where(column => mayBeLong && HeadsAssets(sample, header, column)).Cast<int?>().FirstOrDefault();
        if (asset is not null && !mayBeLong)
        {
            throw new InputException(
                "A long table needs dates or scenarios to line its assets up. Name their column with `date-column`, "
                + "or head it 'scenario'.");
        }

        int[] rest = [.. others.Where(column => column != asset)];
        var labels = Array.FindAll(rest, column => mayBeLong && sample.KindOf(column) == CellKind.Text);
        return [new ColumnRoles(axis, asset, labels, [.. rest.Except(excluded)])];
    }

    // A wide table may well have a price column called Stock or Asset.
    private static bool HeadsAssets(Sample sample, Header header, int column) => Headings.IsAsset(header.Names[column])
        && (sample.KindOf(column) == CellKind.Text || NameIndex.Key(header.Names[column]) is "TICKER" or "SYMBOL"
            || (NameIndex.Key(header.Names[column]) == "ASSET" && header.Names.Any(Headings.IsValue)));
}
