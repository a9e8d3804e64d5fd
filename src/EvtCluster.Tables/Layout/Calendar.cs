namespace EvtCluster.Tables.Layout;

/// <summary>
/// Lines dated series up on one list of rows, oldest first. A date that repeats has as many rows as any series gives
/// it, and a series' second value on that date goes to its second row.
/// </summary>
internal sealed class Calendar
{
    private readonly Dictionary<int, int> firstRow = [];

    /// <param name="series">Each series' day numbers, in any order.</param>
    public Calendar(IEnumerable<int[]> series)
    {
        var most = new Dictionary<int, int>();
        var counts = new Dictionary<int, int>();
        int[] previous = [];
        foreach (var days in series)
        {
            // Most series of a table have the same days.
            if (days.AsSpan().SequenceEqual(previous))
            {
                continue;
            }

            previous = days;
            counts.Clear();
            foreach (var day in days)
            {
                var count = counts[day] = counts.GetValueOrDefault(day) + 1;
                most[day] = Math.Max(most.GetValueOrDefault(day), count);
            }
        }

        var rows = new List<int>();
        foreach (var day in most.Keys.Order())
        {
            firstRow[day] = rows.Count;
            rows.AddRange(Enumerable.Repeat(day, most[day]));
        }

        Days = [.. rows];
    }

    public int[] Days { get; }

    public bool HasRepeats => firstRow.Count < Days.Length;

    public static bool IsOldestFirst(int[] days) => NeverSteps(days, direction: -1);

    public static bool IsNewestFirst(int[] days) => days.Length > 1 && days[0] > days[^1] && NeverSteps(days, 1);

    /// <summary>The row of each of a series' days.</summary>
    /// <param name="times">Orders the rows of one day. Without them the rows keep the file's direction.</param>
    public int[] RowsOf(int[] days, int[]? times = null)
    {
        var inFile = Enumerable.Range(0, days.Length);
        if (!HasRepeats)
        {
            return days.AsSpan().SequenceEqual(Days) ? [.. inFile] : Array.ConvertAll(days, day => firstRow[day]);
        }

        var oldestFirst = IsNewestFirst(days) ? inFile.Reverse() : inFile;
        var inOrder = times is null ? oldestFirst : oldestFirst.OrderBy(index => times[index]);
        var rows = new int[days.Length];
        var taken = new Dictionary<int, int>();
        foreach (var index in inOrder)
        {
            var earlier = taken.GetValueOrDefault(days[index]);
            taken[days[index]] = earlier + 1;
            rows[index] = firstRow[days[index]] + earlier;
        }

        return rows;
    }

    /// <summary>A series' values on the calendar's rows, NaN elsewhere.</summary>
    public double[] Spread(double[] values, int[] rows)
    {
        var spread = GC.AllocateUninitializedArray<double>(Days.Length);
        Array.Fill(spread, double.NaN);
        for (var index = 0; index < values.Length; index++)
        {
            spread[rows[index]] = values[index];
        }

        return spread;
    }

    /// <summary>Columns on the calendar's rows. Those that are there already are not copied.</summary>
    public Column[] Spread(Column[] columns, int[] rows) =>
        rows.Length == Days.Length && rows.AsSpan().SequenceEqual([.. Enumerable.Range(0, rows.Length)])
            ? columns
            : Array.ConvertAll(columns, column => column.Map(values => Spread(values, rows)));

    private static bool NeverSteps(int[] days, int direction)
    {
        for (var index = 1; index < days.Length; index++)
        {
            if (days[index].CompareTo(days[index - 1]) == direction)
            {
                return false;
            }
        }

        return true;
    }
}
