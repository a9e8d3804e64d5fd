using EvtCluster.Extremes.Margins;

namespace EvtCluster.Extremes.Forecasting;

/// <summary>
/// The empirical ES at 0.975, with a fractional weight on the last loss, over every year of a series.
/// </summary>
internal static class RollingShortfall
{
    /// <summary>The rows in a year of trading.</summary>
    public const int Year = 250;

    // A year's tail holds 6.25 losses.
    private const double InTail = 0.025 * Year;
    private const int Kept = (int)InTail + 1;

    public static Level Level { get; } = Level.Of(0.975);

    public static double Of(ReadOnlySpan<double> losses) => LossLaw.Empirical(losses).ExpectedShortfall(Level);

    /// <summary>One figure for each run of 250 rows, by its first row. There must be at least one.</summary>
    public static double[] ByYear(ReadOnlySpan<double> losses)
    {
        var figures = new double[losses.Length - Year + 1];
        Span<double> largest = stackalloc double[Kept];
        for (var first = 0; first < figures.Length; first++)
        {
            // The year is searched again only when one of its largest losses has left it, which is rare.
            var isStale = first == 0 || losses[first - 1] >= largest[^1];
            if (isStale)
            {
                largest.Fill(double.NegativeInfinity);
            }

            foreach (var loss in losses[(isStale ? first : first + Year - 1)..(first + Year)])
            {
                if (loss > largest[^1])
                {
                    Insert(loss, largest);
                }
            }

            var sum = (InTail - (Kept - 1)) * largest[^1];
            foreach (var loss in largest[..^1])
            {
                sum += loss;
            }

            figures[first] = sum / InTail;
        }

        return figures;
    }

    /// <summary>The first year with the highest figure. Neighbouring years often tie, but for rounding.</summary>
    public static int Highest(double[] byYear)
    {
        var highest = byYear.Max();
        return Array.FindIndex(byYear, figure => figure >= highest - (1e-12 * Math.Abs(highest)));
    }

    private static void Insert(double loss, Span<double> descending)
    {
        var place = descending.Length - 1;
        for (; place > 0 && descending[place - 1] < loss; place--)
        {
            descending[place] = descending[place - 1];
        }

        descending[place] = loss;
    }
}
