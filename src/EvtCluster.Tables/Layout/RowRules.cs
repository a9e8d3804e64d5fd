using EvtCluster.Extremes;

namespace EvtCluster.Tables.Layout;

/// <summary>The options that change a table's rows once they are in order.</summary>
internal static class RowRules
{
    public static Arrangement Apply(Arrangement table, ReadOptions options)
    {
        if (options.SameDay is { } rule)
        {
            table = OneRowADay(table, DaysFor(table, "same-day"), rule);
        }

        if (options.SkipDays.Count > 0)
        {
            var days = DaysFor(table, "skip-days");
            table = Keep(table, row => !options.SkipDays.Contains(DateOnly.FromDayNumber(days[row]).DayOfWeek));
        }

        return options.Cumulative
            ? WithoutEmptyRows(table with { Columns = Array.ConvertAll(table.Columns, column => column.Map(Changes)) })
            : table;
    }

    /// <exception cref="InputException">No column can be used.</exception>
    public static Arrangement WithoutEmptyRows(Arrangement table)
    {
        var usable = table.Columns.Select(column => column.Values).OfType<double[]>().ToArray();
        if (Array.Exists(usable, values => values.Length > 0 && !Array.Exists(values, double.IsNaN)))
        {
            return table;
        }

        return usable.Length > 0
            ? Keep(table, row => Array.Exists(usable, values => !double.IsNaN(values[row])))
            : throw new InputException(table.Columns.OrderBy(column => column.IsText).FirstOrDefault()?.Problem
                ?? "The file has no column of numbers. Check `header-row`, `date-column` and `delimiter`.");
    }

    public static int RowCount(Arrangement table) =>
        table.Columns.First(column => column.Values is not null).Values!.Length;

    private static int[] DaysFor(Arrangement table, string option) => table.Days
        ?? throw new InputException(
            $"`{option}` needs dates, and the table has none. Name their column with `date-column`.");

    private static Arrangement Keep(Arrangement table, Func<int, bool> test)
    {
        int[] rows = [.. Enumerable.Range(0, RowCount(table)).Where(test)];
        if (rows.Length == 0)
        {
            throw new InputException("No row with a value is left. Check `missing`, `skip-days` and `cumulative`.");
        }

        if (rows.Length == RowCount(table))
        {
            return table;
        }

        return table with
        {
            Days = table.Days is { } days ? Array.ConvertAll(rows, row => days[row]) : null,
            Columns = Array.ConvertAll(table.Columns, column => column.At(rows)),
        };
    }

    private static Arrangement OneRowADay(Arrangement table, int[] days, SameDayRule rule)
    {
        int[] distinct = [.. days.Distinct()];
        var columns = Array.ConvertAll(table.Columns, column => column.Map(values =>
        {
            var daily = new double[distinct.Length];
            Array.Fill(daily, double.NaN);
            for (var (row, day) = (0, 0); row < values.Length; row++)
            {
                day += days[row] == distinct[day] ? 0 : 1;
                if (!double.IsNaN(values[row]))
                {
                    daily[day] = rule == SameDayRule.Sum && !double.IsNaN(daily[day])
                        ? daily[day] + values[row]
                        : values[row];
                }
            }

            return Finite(daily);
        }));
        return table with { Days = distinct, Columns = columns, Repeats = null };
    }

    // What the total was before the first row is not known, so that row has no change.
    private static double[] Changes(double[] totals)
    {
        var changes = new double[totals.Length];
        var before = double.NaN;
        for (var row = 0; row < totals.Length; row++)
        {
            changes[row] = totals[row] - before;
            before = double.IsNaN(totals[row]) ? before : totals[row];
        }

        return Finite(changes);
    }

    private static double[] Finite(double[] values) => Array.Exists(values, double.IsInfinity)
        ? throw new InputException("Some cells add up to more than a number holds. Correct them.")
        : values;
}
