namespace EvtCluster.Tables;

/// <summary>A cell that differs between two versions of a table. Null is an empty cell, or one that is gone.</summary>
/// <param name="Row">Its row in the earlier version, from 1.</param>
public readonly record struct CellChange(string Asset, DateOnly? Date, int Row, double? Old, double? New)
{
    internal static IEnumerable<CellChange> Between(Table before, Table after)
    {
        var pairs = before.Usable.Select(column =>
            (column.Name, Old: column.Values!, New: after.Names.TryFind(column.Name) is { } place
                ? after.Columns[place].Values
                : null))
            .ToArray();
        foreach (var (row, other) in Counterparts(before, after).Index())
        {
            foreach (var (name, olds, news) in pairs)
            {
                var value = other >= 0 && news is not null ? news[other] : double.NaN;
                if (!olds[row].Equals(value))
                {
                    yield return new CellChange(
                        name, before.Dates?[row], row + 1, Table.OrNull(olds[row]), Table.OrNull(value));
                }
            }
        }
    }

    /// <summary>
    /// For each earlier row, the later table's row of the same date, or in the same place; -1 if none.
    /// </summary>
    private static IEnumerable<int> Counterparts(Table before, Table after)
    {
        var byDate = before.Days is not null && after.Days is not null;
        var next = 0;
        for (var row = 0; row < before.RowCount; row++)
        {
            while (byDate && next < after.RowCount && after.Days![next] < before.Days![row])
            {
                next++;
            }

            yield return next < after.RowCount && (!byDate || after.Days![next] == before.Days![row]) ? next++ : -1;
        }
    }
}
