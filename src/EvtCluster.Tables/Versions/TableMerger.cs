using EvtCluster.Extremes;
using EvtCluster.Tables.Layout;

namespace EvtCluster.Tables.Versions;

/// <summary>Makes one table of several: files side by side, or new rows under stored ones.</summary>
internal static class TableMerger
{
    private const int FilesRemembered = 20;
    private const string RemoveOne = "Remove one of the two, or rename the asset.";

    public static Table Join(IReadOnlyList<Table> tables, ReadOptions options)
    {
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
        return Merge([.. named], new Rule(RemoveOne) { Limits = options.Limits });
    }

    /// <summary>Tables whose columns are spelt as they are meant, on the rows of all their dates.</summary>
    public static Table SideBySide(IReadOnlyList<Table> tables) =>
        Merge(tables, new Rule(RemoveOne) { CaseCounts = true });

    public static Table Append(Table stored, Table rows, bool mayBeEvents = false)
    {
        var remedy = "To change a stored value, give `correct`"
            + (mayBeEvents ? "; if the row is one more event of that day, give `events`." : ".");
        CheckFit(stored, rows);
        var merged = stored.Days is null
            ? Concatenate(stored, rows)
            : Merge([stored, rows], new Rule(remedy) { Remembered = FilesRemembered });
        return merged.Hash == stored.Hash ? stored : merged;
    }

    public static Table Correct(Table stored, Table rows)
    {
        CheckFit(stored, rows);
        if (stored.Days is null)
        {
            throw new InputException("The data has no dates to tell which rows are corrected. Replace it as a whole.");
        }

        var counts = stored.Days.CountBy(day => day).ToDictionary();
        foreach (var (day, given) in rows.Days!.CountBy(day => day))
        {
            if (counts.GetValueOrDefault(day) > given)
            {
                throw new InputException(
                    Wording.Of(
                        $"The data has {counts[day]} rows on {DateOnly.FromDayNumber(day):O}, and the correction ")
                    + $"has {given}. Send all the rows of that day, in their order.");
            }
        }

        var merged = Merge([stored, rows], new Rule(Remedy: null) { Remembered = FilesRemembered });
        return merged.Hash == stored.Hash ? stored : merged;
    }

    /// <exception cref="InputException">
    /// The rows have an unknown asset, a bad cell, or dates unlike the stored.
    /// </exception>
    public static void CheckFit(Table stored, Table rows)
    {
        if (stored.Days is null != rows.Days is null)
        {
            var has = stored.Days is null ? "no dates" : "dates";
            throw new InputException($"The stored data has {has}, unlike the new rows. Send them in one form.");
        }

        foreach (var column in rows.Columns.Where(column =>
            !column.IsEmpty && (!column.IsText || stored.Names.Contains(column.Name))))
        {
            if (stored.Columns[stored.Names.Find(column.Name, "the new rows")].Problem is null)
            {
                Table.Require(column);
            }
        }
    }

    public static Provenance Combined(IReadOnlyList<Table> tables, int remembered = FilesRemembered) => new(
        [.. tables.SelectMany(table => table.Provenance.Files).TakeLast(remembered)],
        [.. tables.SelectMany(table => table.Provenance.Warnings).Distinct().TakeLast(remembered)],
        tables.Select(table => table.Provenance.Repeats).FirstOrDefault(repeats => repeats is not null));

    private static Table Merge(IReadOnlyList<Table> tables, Rule rule)
    {
        var rowKeys = RowKeys(tables);
        var calendar = new Calendar(rowKeys);
        var places = Places(tables, rule.CaseCounts, out var count);
        rule.Limits.CheckColumns(count);
        rule.Limits.CheckValues((long)count * calendar.Days.Length);
        var merged = new Column?[count];
        foreach (var (table, keys, own) in tables.Zip(rowKeys, places))
        {
            var rows = calendar.RowsOf(keys);
            foreach (var (column, place) in table.Columns.Where(column => !column.IsText).Zip(own))
            {
                var spread = column.Map(values => calendar.Spread(values, rows));
                if (merged[place] is not { } earlier || (earlier.Values is not null && spread.Values is null))
                {
                    merged[place] = spread;
                }
                else if (earlier.Values is { } values && Overlay(values, spread.Values!, rule) is >= 0 and var row)
                {
                    var where = table.Days is null
                        ? $"at value {row + 1}"
                        : Wording.Of($"on {DateOnly.FromDayNumber(calendar.Days[row]):O}");
                    throw new InputException(
                        Wording.Of(
                            $"{SourceOf(table)} gives {Wording.Quote(column.Name)} {spread.Values![row]} {where}, ")
                        + Wording.Of($"where it already has {values[row]}. {rule.Remedy}"));
                }
            }
        }

        Column[] columns = [.. merged.OfType<Column>()];
        Table.Require(Array.Find(columns, column => column.Values is not null) ?? columns[0]);
        return new Table(tables[0].Days is null ? null : calendar.Days, columns, Combined(tables, rule.Remembered));
    }

    // Vectors have no dates, and are joined scenario by scenario.
    private static List<int[]> RowKeys(IReadOnlyList<Table> tables)
    {
        if (tables.All(table => table.Provenance.Files[0].Layout == "vectors" && table.RowCount == tables[0].RowCount))
        {
            return [.. tables.Select(table => Enumerable.Range(0, table.RowCount).ToArray())];
        }

        return [.. tables.Select(table => table.Days ?? throw new InputException(
            $"{SourceOf(table)} has no dates, and several files are joined on their dates. Add a date column."))];
    }

    /// <summary>For each table's columns of numbers, their places in the merged table.</summary>
    private static List<int[]> Places(IReadOnlyList<Table> tables, bool caseCounts, out int count)
    {
        var (exact, loose) = (new Dictionary<string, int>(), new Dictionary<string, int?>());
        var places = new List<int[]>();
        foreach (var table in tables)
        {
            var names = table.Columns.Where(column => !column.IsText).Select(column => column.Name).ToList();
            var alike = names.ToLookup(NameIndex.Key);
            places.Add([.. names.Select(name =>
            {
                var key = NameIndex.Key(name);
                var mayIgnoreCase = !caseCounts && alike[key].Count() == 1;
                if (!exact.ContainsKey(name) && mayIgnoreCase && loose.GetValueOrDefault(key) is { } place)
                {
                    return place;
                }

                if (exact.TryAdd(name, exact.Count))
                {
                    loose[key] = loose.ContainsKey(key) ? null : exact[name];
                }

                return exact[name];
            })]);
        }

        count = exact.Count;
        return places;
    }

    /// <summary>Writes the later values over the earlier; returns the first row on which it may not, or -1.</summary>
    private static int Overlay(double[] values, double[] later, Rule rule)
    {
        for (var row = 0; row < values.Length; row++)
        {
            if (double.IsNaN(later[row]) || later[row] == values[row])
            {
                continue;
            }

            if (rule.Remedy is not null && !double.IsNaN(values[row]))
            {
                return row;
            }

            values[row] = later[row];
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
        return new Table(null, [.. columns], Combined([stored, rows]));
    }

    private static string SourceOf(Table table) => table.Provenance.Files[^1].Source;

    private static string StemOf(string path) => NameIndex.Tidy(
        Path.GetFileNameWithoutExtension(path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? path[..^3] : path));

    /// <param name="Remedy">What to advise where two values disagree; null lets the later one win.</param>
    private sealed record Rule(string? Remedy)
    {
        public ReadLimits Limits { get; init; } = new();

        public int Remembered { get; init; } = int.MaxValue;

        public bool CaseCounts { get; init; }
    }
}
