using EvtCluster.Extremes;

namespace EvtCluster.Tables.Books;

/// <summary>Finds days of the week on which a market was closed and a vendor repeated its last price.</summary>
internal static class FilledDays
{
    private const int FewestWeeks = 4;
    private const double NearlyAll = 0.9;

    public static Warning? Find(Table table, ValueKind kind)
    {
        if (table.Days is not { } days)
        {
            return null;
        }

        var filled = table.Usable.Select(column => (column.Name, Days: StillDays(days, column.Values!, kind)))
            .Where(column => column.Days.Count > 0).ToList();
        if (filled.Count == 0)
        {
            return null;
        }

        var weekdays = filled.SelectMany(column => column.Days).Distinct().OrderBy(day => ((int)day + 6) % 7).ToList();
        var skipped = string.Join(',', weekdays.Select(day => day.ToString()[..3].ToLowerInvariant()));
        return new Warning(
            "filled-days",
            $"{Wording.Names(filled.Select(column => column.Name))} never moved on {string.Join(" or ", weekdays)}, "
            + "so closed days seem to be filled in. They count as days without a loss, which understates risk. "
            + $"Give `skip-days={skipped}` to leave them out.");
    }

    private static List<DayOfWeek> StillDays(int[] days, double[] values, ValueKind kind)
    {
        var (seen, still) = (new int[7], new int[7]);
        for (var row = 1; row < values.Length; row++)
        {
            if (!double.IsNaN(values[row]))
            {
                // Day 0 was a Monday.
                var weekday = (days[row] + 1) % 7;
                seen[weekday]++;
                var isStill = values[row] == values[row - 1] || (kind != ValueKind.Prices && values[row] == 0);
                still[weekday] += isStill ? 1 : 0;
            }
        }

        var closed = Enumerable.Range(0, 7)
            .Where(weekday => seen[weekday] >= FewestWeeks && still[weekday] >= NearlyAll * seen[weekday]).ToList();
        var open = Enumerable.Range(0, 7).Count(weekday => 2 * still[weekday] < seen[weekday]);
        return closed.Count <= 2 && open >= 4 ? closed.ConvertAll(weekday => (DayOfWeek)weekday) : [];
    }
}
