using EvtCluster.Extremes;

namespace EvtCluster.Tables.Books;

/// <summary>
/// Looks for signs that the numbers are not what <c>values</c> says, or are not clean. It changes nothing.
/// </summary>
internal static class Plausibility
{
    private const int StaleRun = 10;
    private const int FewestToJudge = 10;
    private const double SplitTolerance = 0.04;

    // No traded asset's typical move is a fifth of its value, in a day or in a month.
    private const double LargestTypicalReturn = 0.2;

    private static readonly double[] SplitRatios = [1.5, 2, 3, 4, 5];

    public static List<Warning> Check(Table table, IReadOnlyList<Column> columns, ValueKind kind)
    {
        var warnings = new List<Warning>();
        void Look(string code, string finding, string remedy, Func<double[], string?> find)
        {
            var found = columns.Select(column =>
                find(column.Values!) is { } detail ? $"{Wording.Quote(column.Name)} {detail}".TrimEnd() : null)
                .OfType<string>().ToList();
            if (found.Count > 0)
            {
                warnings.Add(new Warning(code, $"{finding}: {Wording.List(found)}. {remedy}"));
            }
        }

        string? First(double[] values, Predicate<double> test) =>
            Array.FindIndex(values, test) is >= 0 and var row
                ? Wording.Of($"({values[row]} {table.Locate(row)})")
                : null;

        if (table.Provenance.Repeats is { } repeats && kind != ValueKind.Losses)
        {
            warnings.Add(kind == ValueKind.Prices
                ? throw new InputException($"{repeats}. Prices need one row a date: remove the other.")
                : new Warning("repeated-dates", $"{repeats}. Each row counts as an observation of its own."));
        }

        if (kind == ValueKind.Prices)
        {
            Look(
                "prices-not-positive",
                "Some prices are zero or negative",
                "Returns from them mean nothing: check `values`.",
                values => First(values, value => value <= 0));
            Look(
                "possible-split",
                "Some jumps look like splits or a change of unit",
                "They count as real moves: use adjusted prices.",
                values => Split(table, values));
        }
        else
        {
            Look(
                "looks-like-prices",
                "Some columns are always positive and barely change from row to row, as prices do",
                "Check `values`.",
                values => LooksLikePrices(values) ? "" : null);
        }

        if (kind is ValueKind.Returns or ValueKind.LogReturns)
        {
            Look("looks-like-percent", "Some returns are so large that they look like percentages",
                "One percent must be written 0.01 or 1%.",
                values => !LooksLikePrices(values) && TypicalSize(values) is > LargestTypicalReturn and var size
                    ? Wording.Of($"(typically {size:G3})")
                    : null);
        }

        if (kind == ValueKind.Returns)
        {
            Look("return-below-total-loss", "Some returns are below -100%", "Check the cells and `values`.", values =>
                First(values, value => value < -1));
        }

        if (kind != ValueKind.Losses)
        {
            Look("stale-values", $"Some values stay the same for {StaleRun} rows or more",
                "Stale quotes understate risk: empty those cells.",
                values => Stale(table, values));
        }

        return warnings;
    }

    private static double TypicalSize(double[] values)
    {
        // Counting spares a sound column the sort.
        if (2 * values.Count(
            value => Math.Abs(value) > LargestTypicalReturn) < values.Count(value => !double.IsNaN(value)))
        {
            return 0;
        }

        var sizes = Array.ConvertAll(Array.FindAll(values, value => !double.IsNaN(value)), Math.Abs);
        Array.Sort(sizes);
        return sizes.Length < FewestToJudge ? 0 : sizes[sizes.Length / 2];
    }

    // A level wanders: its steps are small beside its own spread, which is not so for independent losses.
    private static bool LooksLikePrices(double[] values)
    {
        if (Array.Exists(values, value => value <= 0)
            || Array.FindAll(values, value => value > 0) is not { Length: >= FewestToJudge } present)
        {
            return false;
        }

        var mean = present.Average();
        var steps = present.Zip(present.Skip(1), (before, after) => after - before).ToList();
        return steps.Exists(step => step > 0) && steps.Exists(step => step < 0)
            && steps.Sum(step => step * step) < 0.4 * present.Sum(value => (value - mean) * (value - mean));
    }

    private static string? Split(Table table, double[] prices)
    {
        var before = double.NaN;
        for (var row = 0; row < prices.Length; row++)
        {
            var ratio = Math.Max(prices[row] / before, before / prices[row]);
            if (ratio > 1.4 && double.IsFinite(ratio) && IsSplitRatio(ratio))
            {
                return Wording.Of($"({before} to {prices[row]} {table.Locate(row)})");
            }

            before = double.IsNaN(prices[row]) ? before : prices[row];
        }

        return null;
    }

    // Real falls of a third do happen, so three-for-two must match more closely.
    private static bool IsSplitRatio(double ratio) =>
        ratio > SplitRatios[^1]
            || Array.Exists(
                SplitRatios, split => Math.Abs((ratio / split) - 1) < SplitTolerance * (split < 2 ? 0.25 : 1));

    private static string? Stale(Table table, double[] values)
    {
        var (longest, end, run) = (0, 0, 1);
        for (var row = 1; row < values.Length; row++)
        {
            run = values[row] == values[row - 1] ? run + 1 : 1;
            (longest, end) = run > longest ? (run, row) : (longest, end);
        }

        return longest >= StaleRun ? $"({longest} rows, the last {table.Locate(end)})" : null;
    }
}
