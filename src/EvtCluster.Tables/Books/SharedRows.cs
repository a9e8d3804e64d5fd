using EvtCluster.Extremes;

namespace EvtCluster.Tables.Books;

/// <summary>The one rule for missing values: a row counts only if every asset in use has a value on it.</summary>
internal static class SharedRows
{
    public static int[] Of(Table table, List<Column> columns, ValueKind kind, List<Warning> warnings)
    {
        var lacking = new bool[table.RowCount];
        var missing = new List<(string Name, int Count)>();
        foreach (var column in columns)
        {
            var (values, count) = (column.Values!, 0);
            for (var row = 0; row < values.Length; row++)
            {
                if (double.IsNaN(values[row]))
                {
                    lacking[row] = true;
                    count++;
                }
            }

            missing.Add((column.Name, count));
        }

        int[] rows = [.. Enumerable.Range(0, table.RowCount).Where(row => !lacking[row])];
        var counts = Wording.List(missing.Where(asset => asset.Count > 0).OrderByDescending(asset => asset.Count)
            .Select(asset => Wording.Of($"{Wording.Quote(asset.Name)} lacks {asset.Count:N0}")));
        if (rows.Length < (kind == ValueKind.Prices ? 2 : 1))
        {
            throw new InputException(
                $"There are too few observations: "
                + $"{Wording.Count(rows.Length, "row")} with a value for every asset in use"
                + (counts.Length == 0
                    ? ". Give a longer history."
                    : $" ({counts}). Give a longer history, or leave those assets out."));
        }

        if (rows.Length < table.RowCount)
        {
            var gaps = rows.Zip(rows.Skip(1), (before, after) => after - before - 1).Where(gap => gap > 0).ToList();
            var start = rows[0] > 0 ? $" The data in use starts {table.Locate(rows[0])}." : "";
            var end = rows[^1] < table.RowCount - 1 ? $" It ends {table.Locate(rows[^1])}." : "";
            var spans = kind == ValueKind.Prices && gaps.Count > 0
                ? $" Returns run across {Wording.Count(gaps.Count, "gap")}, the longest of "
                    + $"{Wording.Count(gaps.Max(), "row")}."
                : "";
            var share = Wording.Of($"{table.RowCount - rows.Length:N0} of {table.RowCount:N0} rows");
            warnings.Add(new("missing-values", $"Left out {share} for a missing value ({counts}).{start}{end}{spans}"));
        }

        return rows;
    }
}
