using EvtCluster.Extremes;

namespace EvtCluster.Tables.Versions;

/// <summary>
/// Appends to data, such as claims, whose rows are events and not days. Each stored event answers for one equal new row
/// of its date, and the other rows are new events: so sending a file twice adds nothing.
/// </summary>
internal static class EventRows
{
    // Weekends, holidays and the lengths of months move a regular series' steps by this many days.
    private const int Leeway = 4;
    private const double RegularShare = 0.9;

    /// <summary>Whether dates repeat already, or losses fall at irregular intervals.</summary>
    public static bool AreIn(Table table, ValueKind kind) => kind != ValueKind.Prices && table.Days is { } days
        && (table.Provenance.Repeats is not null || (kind == ValueKind.Losses && !AreRegular(days)));

    public static Table Append(Table stored, Table rows)
    {
        TableMerger.CheckFit(stored, rows);
        var given = stored.Usable.Select(column =>
            rows.Names.TryFind(column.Name) is { } place ? rows.Columns[place].Values : null).ToArray();
        var onDay = Enumerable.Range(0, stored.RowCount).ToLookup(row => stored.Days![row]);
        var matched = new HashSet<(int Row, int Column)>();
        var fresh = Events(rows, given).Where(one => !onDay[one.Day].Any(row => Claims(row, one))).ToList();
        if (fresh.Count == 0)
        {
            return stored;
        }

        new ReadLimits().CheckValues((long)stored.Usable.Count * (stored.RowCount + fresh.Count));
        int[] days = [.. stored.Days!, .. fresh.Select(one => one.Day)];
        int[] order = [.. Enumerable.Range(0, days.Length).OrderBy(row => days[row])];
        var columns = stored.Usable.Select((column, place) => column
            .Map(values => [.. values, .. fresh.Select(one => one.Cells.GetValueOrDefault(place, double.NaN))])
            .At(order));
        var usable = new Queue<Column>(columns);
        Array.Sort(days);
        var provenance = TableMerger.Combined([stored, rows]);
        return new Table(
            days,
            [.. stored.Columns.Select(column => column.Values is null ? column : usable.Dequeue())],
            provenance with { Repeats = provenance.Repeats ?? RepeatsIn(days) });

        bool Claims(int row, Event one)
        {
            var isEqual = one.Cells.All(cell =>
                stored.Usable[cell.Key].Values![row] == cell.Value && !matched.Contains((row, cell.Key)));
            if (isEqual)
            {
                matched.UnionWith(one.Cells.Keys.Select(column => (row, column)));
            }

            return isEqual;
        }
    }

    private static bool AreRegular(int[] days)
    {
        var steps = days.Zip(days.Skip(1), (before, after) => after - before).Order().ToList();
        return steps.Count == 0
            || steps.Count(step =>
                Math.Abs(step - steps[(steps.Count - 1) / 2]) <= Leeway) >= RegularShare * steps.Count;
    }

    // In a long file each line is an event, though several of one date were put on one row.
    private static IEnumerable<Event> Events(Table rows, double[]?[] given)
    {
        var isLong = rows.Provenance.Files[^1].Layout == "long";
        return Enumerable.Range(0, rows.RowCount).SelectMany(row => Enumerable.Range(0, given.Length)
            .Where(column => given[column] is { } values && !double.IsNaN(values[row]))
            .GroupBy(column => isLong ? column : 0)
            .Select(columns =>
                new Event(rows.Days![row], columns.ToDictionary(column => column, column => given[column]![row]))));
    }

    private static string? RepeatsIn(int[] days) => days.Skip(1).Where((day, before) => day == days[before])
        .Select(day => Wording.Of($"Two events have the same date, {DateOnly.FromDayNumber(day):O}")).FirstOrDefault();

    /// <param name="Cells">Its values, by the place of their stored column.</param>
    private sealed record Event(int Day, Dictionary<int, double> Cells);
}
