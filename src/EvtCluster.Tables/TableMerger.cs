using EvtCluster.Extremes;
using EvtCluster.Tables.Layout;

namespace EvtCluster.Tables;

/// <summary>Makes one table of several: files side by side, or new rows under stored ones.</summary>
internal static class TableMerger
{
    private const int FilesRemembered = 20;

    public static Table Join(IReadOnlyList<Table> tables, ReadOptions options)
    {
        if (tables.FirstOrDefault(table => table.Days is null) is { } undated)
        {
            throw new InputException(
                $"{SourceOf(undated)} has no dates, and several files are joined on their dates. Add a date column.");
        }

        if (tables.FirstOrDefault(table => table.Assets.Count(Headings.IsDailyRange) > 1) is { } vendor)
        {
            throw new InputException(
                $"{SourceOf(vendor)} has the columns {Wording.Names(vendor.Assets)}. Choose one with `value-column`.");
        }

        var named = tables.Select(table => table.Columns.Where(column => !column.IsText).ToList() is [var only]
            && table.Provenance.Files[0].Layout == "wide"
            && (options.ValueColumn is not null || Headings.IsValue(only.Name)
                || tables.All(other => other.Names.Contains(only.Name)))
                ? new Table(table.Days, [only with { Name = StemOf(SourceOf(table)) }], table.Provenance)
                : table);
        return Merge([.. named], options.Limits, "Remove one of the two, or rename the asset.", int.MaxValue);
    }

    public static Table Append(Table stored, Table rows)
    {
        if (stored.Days is null != rows.Days is null)
        {
            throw new InputException(
                $"The stored data has {(stored.Days is null ? "no dates" : "dates")}, unlike the new rows. "
                + "Send them in one form.");
        }

        foreach (var column in rows.Columns.Where(column =>
            !column.IsEmpty && (!column.IsText || stored.Names.Contains(column.Name))))
        {
            if (stored.Columns[stored.Names.Find(column.Name, "the new rows")].Problem is null)
            {
                Table.Require(column);
            }
        }

        var merged = stored.Days is null
            ? Concatenate(stored, rows)
            : Merge(
                [stored, rows], new ReadLimits(), "To correct history, replace the whole data set.", FilesRemembered);
        return merged.Hash == stored.Hash ? stored : merged;
    }

    private static Table Merge(IReadOnlyList<Table> tables, ReadLimits limits, string remedy, int filesRemembered)
    {
        var calendar = new Calendar(tables.Select(table => table.Days!));
        var merged = new OrderedDictionary<string, Column>();
        foreach (var table in tables)
        {
            var rows = calendar.RowsOf(table.Days!);
            foreach (var column in table.Columns.Where(column => !column.IsText))
            {
                var key = NameIndex.Key(column.Name);
                var spread = column.Map(values => calendar.Spread(values, rows));
                if (!merged.TryGetValue(key, out var earlier) || (earlier.Values is not null && spread.Values is null))
                {
                    merged[key] = spread;
                    limits.CheckColumns(merged.Count);
                    limits.CheckValues((long)merged.Count * calendar.Days.Length);
                }
                else if (earlier.Values is { } values && Overlay(values, spread.Values!) is >= 0 and var row)
                {
                    var date = DateOnly.FromDayNumber(calendar.Days[row]);
                    var given = Wording.Of(
                        $"{SourceOf(table)} gives {Wording.Quote(column.Name)} {spread.Values![row]} on {date:O}");
                    throw new InputException(Wording.Of($"{given}, where it already has {values[row]}. {remedy}"));
                }
            }
        }

        Table.Require(merged.Values.FirstOrDefault(column => column.Values is not null) ?? merged.Values.First());
        return new Table(calendar.Days, [.. merged.Values], Combined(tables, filesRemembered));
    }

    /// <summary>
    /// Fills the gaps in <paramref name="values"/>; returns the first row on which the two disagree, or -1.
    /// </summary>
    private static int Overlay(double[] values, double[] later)
    {
        for (var row = 0; row < values.Length; row++)
        {
            if (double.IsNaN(values[row]))
            {
                values[row] = later[row];
            }
            else if (!double.IsNaN(later[row]) && later[row] != values[row])
            {
                return row;
            }
        }

        return -1;
    }

    // Without dates, rows are known to repeat only if they are the stored ending, or start with all that is stored.
    private static Table Concatenate(Table stored, Table rows)
    {
        double[] Added(Column column) => rows.Require(column.Name, "the stored data").Values!;
        if (stored.Usable.All(column => column.Values.AsSpan().EndsWith(Added(column))))
        {
            return stored;
        }

        var repeated = stored.Usable.All(column => Added(column).AsSpan().StartsWith(column.Values))
            ? stored.RowCount
            : 0;
        new ReadLimits().CheckValues((long)stored.Usable.Count * (stored.RowCount + rows.RowCount - repeated));
        var columns = stored.Columns.Select(column =>
            column.Map(values => [.. values, .. Added(column).AsSpan(repeated)]));
        return new Table(null, [.. columns], Combined([stored, rows], FilesRemembered));
    }

    private static Provenance Combined(IReadOnlyList<Table> tables, int remembered) => new(
        [.. tables.SelectMany(table => table.Provenance.Files).TakeLast(remembered)],
        [.. tables.SelectMany(table => table.Provenance.Warnings).Distinct().TakeLast(remembered)],
        tables.Select(table => table.Provenance.Repeats).FirstOrDefault(repeats => repeats is not null));

    private static string SourceOf(Table table) => table.Provenance.Files[^1].Source;

    private static string StemOf(string path) =>
        NameIndex.Tidy(Path.GetFileNameWithoutExtension(
            path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? path[..^3] : path));
}
