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
        foreach (var days in series)
        {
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

    public static bool IsNewestFirst(int[] days) =>
        days.Length > 1 && days[0] > days[^1] && days.Zip(days.Skip(1)).All(pair => pair.First >= pair.Second);

    /// <summary>The row of each of a series' days.</summary>
    public int[] RowsOf(int[] days)
    {
        var rows = new int[days.Length];
        var taken = new Dictionary<int, int>();
        var reversed = IsNewestFirst(days);
        for (var step = 0; step < days.Length; step++)
        {
            var index = reversed ? days.Length - 1 - step : step;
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
}
