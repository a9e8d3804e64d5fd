using EvtCluster.Extremes;
using EvtCluster.Extremes.Positions;
using EvtCluster.Tables.Layout;

namespace EvtCluster.Tables.Books;

/// <summary>Keeps a total of profits or losses from being added to its own parts.</summary>
internal static class Totals
{
    // Relative to the total's size: what rounding each part to a few digits can leave.
    private const double Rounding = 1e-3;

    // A pricer's total differs from the sum of its risk classes by their cross terms.
    private const double CrossTerms = 0.3;
    private const int FewestToJudge = 10;

    /// <summary>A table's columns of numbers, without one that is the sum of the others.</summary>
    /// <exception cref="InputException">A column is called a total, but is not the sum of the others.</exception>
    public static List<Column> Without(MarketTable data, List<Warning> warnings)
    {
        var columns = data.Table.Columns.Where(column => !column.IsText)
            .Select(column => data.Table.Require(column.Name, "the header")).ToList();
        if (!AreAmounts(data.Kind) || columns.Count < 2)
        {
            return columns;
        }

        var misfits = Misfits(columns.ConvertAll(column => (ReadOnlyMemory<double>)column.Values));
        var called = columns.Where((column, place) => IsCalledTotal(column.Name, misfits[place])).ToList();
        var total = columns.Where((column, place) => misfits[place] < Rounding
            && (called.Contains(column) || (columns.Count > 2 && data.Table.RowCount >= FewestToJudge))).ToList();
        if (total is [var only] && called.TrueForAll(column => column == only))
        {
            warnings.Add(new Warning(
                "total-left-out", $"Left out {Wording.Quote(only.Name)}, which is the sum of the other columns."));
            (columns, called) = (columns.FindAll(column => column != only), []);
        }

        var twice = called.FirstOrDefault() ?? Subtotals.Find(columns);
        return twice is null ? columns : throw new InputException(
            $"{Wording.Quote(twice.Name)} is a total that stands beside its parts, and adding them up would count "
            + "them twice. Choose the rows of a long table with `where`, or the series with `column` or `positions`.");
    }

    public static void RefuseHeldWithParts(IReadOnlyList<PositionLine> lines, MarketData market)
    {
        var held = lines.Where(line => line.Size > 0).Select(line => market.Find(line.Asset)).OfType<MarketSeries>()
            .Where(series => AreAmounts(series.Kind)).Distinct().ToList();
        if (held.Count < 3 || market.RowCount < FewestToJudge)
        {
            return;
        }

        var misfits = Misfits(held.ConvertAll(series => series.Values));
        var total = held.Where((series, place) =>
            misfits[place] < (Headings.NamesTotal(series.Name) ? CrossTerms : Rounding)).FirstOrDefault();
        if (total is not null)
        {
            throw lines.First(line => line.Asset == total.Name).Refusal(
                "is the total of the other positions, so they would count twice. Hold the total or its parts.");
        }
    }

    private static bool AreAmounts(ValueKind kind) => kind is ValueKind.Pnl or ValueKind.Losses;

    // ALL and SUM are also tickers.
    private static bool IsCalledTotal(string name, double misfit) =>
        Headings.NamesTotal(name) && (name is not ("ALL" or "SUM") || misfit < CrossTerms);

    /// <summary>How far each series is from the sum of the others, as a share of its own size.</summary>
    private static double[] Misfits(List<ReadOnlyMemory<double>> series)
    {
        var sum = new double[series[0].Length];
        foreach (var values in series)
        {
            for (var row = 0; row < sum.Length; row++)
            {
                sum[row] += ZeroIfMissing(values.Span[row]);
            }
        }

        return [.. series.Select(values =>
        {
            var (apart, size) = (0.0, 0.0);
            for (var row = 0; row < sum.Length; row++)
            {
                var own = ZeroIfMissing(values.Span[row]);
                apart += Math.Abs(sum[row] - (2 * own));
                size += Math.Abs(own);
            }

            return apart / size;
        })];
    }

    private static double ZeroIfMissing(double value) => double.IsNaN(value) ? 0 : value;
}
