using EvtCluster.Extremes;

namespace EvtCluster.Tables.Books;

/// <summary>
/// Looks for signs that a table's numbers are not of the stated kind, or not clean. It changes nothing.
/// </summary>
internal sealed class Plausibility(Table table)
{
    private const int StaleRun = 10;
    private const int FewestToJudge = 10;
    private const double SplitTolerance = 0.04;

    // No traded asset's typical move is a fifth of its value, in a day or in a month.
    private const double LargestTypicalReturn = 0.2;

    private static readonly double[] SplitRatios = [1.5, 2, 3, 4, 5];
    private readonly List<Warning> warnings = [];

    /// <param name="differenced">Assets that move by differences, whose levels may be anything.</param>
    /// <exception cref="InputException">The values are prices and a date repeats.</exception>
    public static List<Warning> Check(Table table, ValueKind kind, IReadOnlySet<string>? differenced = null)
    {
        var check = new Plausibility(table);
        check.CheckRepeats(kind);
        check.CheckCodes();
        if (kind == ValueKind.Prices)
        {
            check.CheckPrices([.. table.Usable.Where(column => differenced?.Contains(column.Name) != true)]);
        }
        else
        {
            check.CheckMoves(kind);
        }

        if (kind != ValueKind.Losses)
        {
            check.CheckStillness(kind);
        }

        return check.warnings;
    }

    /// <summary>A rate may well be pegged, so only codes and jumps are looked for.</summary>
    public static List<Warning> CheckRates(Table rates)
    {
        var check = new Plausibility(rates);
        check.CheckCodes();
        check.Warn(
            "possible-split",
            "Some exchange rates jump as if their unit or their direction had changed",
            Findings(rates.Usable, check.Split),
            "They count as real moves: quote each column in one way.");
        return check.warnings;
    }

    private void CheckRepeats(ValueKind kind)
    {
        if (table.Provenance.Repeats is not { } repeats || kind == ValueKind.Losses)
        {
            return;
        }

        if (kind == ValueKind.Prices)
        {
            throw new InputException(
                $"{repeats}. Prices need one row a date: "
                + "remove the other, or give `same-day=last` for the day's last.");
        }

        warnings.Add(new Warning(
            "repeated-dates",
            $"{repeats}. Each row counts as an observation of its own; `same-day=sum` adds a day's rows up instead."));
    }

    private void CheckCodes()
    {
        var codes = new SortedSet<double>();
        var found = Findings(table.Usable, values =>
        {
            var own = MissingCodes.In(values);
            codes.UnionWith(own);
            return own.Count > 0 ? First(values, own.Contains) : null;
        });
        var written = string.Join(',', codes.Select(code => Wording.Of($"{MissingCodes.AsWritten(code)}")).Distinct());
        Warn(
            "looks-like-missing",
            "Some values look like codes for a missing value, and count as real ones",
            found,
            $"If they are codes, give `missing={written}`.");
    }

    private void CheckPrices(List<Column> columns)
    {
        Warn(
            "prices-not-positive",
            "Some prices are zero or negative",
            Findings(columns, values => First(values, value => value <= 0)),
            "Returns from them mean nothing: check `values`, or give their positions an absolute shift.");
        Warn(
            "possible-split",
            "Some jumps look like splits or a change of unit",
            Findings(columns, Split),
            "They count as real moves: use adjusted prices.");
    }

    private void CheckMoves(ValueKind kind)
    {
        var levels = table.Usable.Where(column => Levels.LookLikeOne(column.Values!, table.Days is not null)).ToList();
        Warn(
            "looks-like-prices",
            "Some columns barely change from row to row, as prices and running totals do",
            Findings(levels, _ => ""),
            "Check `values`, or give `cumulative` to take a running total's changes.");

        if (kind is ValueKind.Returns or ValueKind.LogReturns)
        {
            Warn(
                "looks-like-percent",
                "Some returns are so large that they look like percentages",
                Findings(table.Usable.Except(levels), LargeTypicalSize),
                "One percent must be written 0.01 or 1%: give `percent` if it is written 1.");
        }

        if (kind == ValueKind.Returns)
        {
            Warn(
                "return-below-total-loss",
                "Some returns are below -100%",
                Findings(table.Usable, values => First(values, value => value < -1)),
                "Check the cells and `values`.");
        }
    }

    private void CheckStillness(ValueKind kind)
    {
        Warn(
            "stale-values",
            $"Some values stay the same for {StaleRun} rows or more",
            Findings(table.Usable, Stale),
            "Stale quotes understate risk: empty those cells.");
        if (FilledDays.Find(table, kind) is { } filled)
        {
            warnings.Add(filled);
        }
    }

    private void Warn(string code, string finding, List<string> found, string remedy)
    {
        if (found.Count > 0)
        {
            warnings.Add(new Warning(code, $"{finding}: {Wording.List(found)}. {remedy}"));
        }
    }

    /// <param name="find">Gives the detail to show beside a column's name, or null if the column is sound.</param>
    private static List<string> Findings(IEnumerable<Column> columns, Func<double[], string?> find) =>
    [
        .. columns.Select(column => (column.Name, Detail: find(column.Values!)))
            .Where(column => column.Detail is not null)
            .Select(column => $"{Wording.Quote(column.Name)} {column.Detail}".TrimEnd()),
    ];

    private string? First(double[] values, Predicate<double> test) =>
        Array.FindIndex(values, test) is >= 0 and var row ? Wording.Of($"({values[row]} {table.Locate(row)})") : null;

    private static string? LargeTypicalSize(double[] values)
    {
        // Counting spares a sound column the sort.
        var present = values.Length - values.AsSpan().Count(double.NaN);
        if (present < FewestToJudge || 2 * values.Count(value => Math.Abs(value) > LargestTypicalReturn) < present)
        {
            return null;
        }

        var median = values.Where(value => !double.IsNaN(value)).Select(Math.Abs).Order().ElementAt(present / 2);
        return median > LargestTypicalReturn ? Wording.Of($"(typically {median:G3})") : null;
    }

    private string? Split(double[] prices)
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
    private static bool IsSplitRatio(double ratio) => ratio > SplitRatios[^1]
        || Array.Exists(SplitRatios, split => Math.Abs((ratio / split) - 1) < SplitTolerance * (split < 2 ? 0.25 : 1));

    private string? Stale(double[] values)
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
