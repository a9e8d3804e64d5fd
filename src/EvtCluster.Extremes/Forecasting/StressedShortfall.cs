using static EvtCluster.Extremes.Forecasting.RollingShortfall;

namespace EvtCluster.Extremes.Forecasting;

/// <summary>The highest empirical ES that today's positions had over any 250 rows in a row, with no filter.</summary>
/// <param name="Level">Always 0.975, whatever the ladder's levels.</param>
/// <param name="ExpectedShortfall">In loss units.</param>
/// <param name="From">The first date of those rows; null for undated data.</param>
/// <param name="To">Their last date.</param>
/// <param name="FromRow">The number of the first of them among the losses, from 1.</param>
/// <param name="ToRow">The number of the last.</param>
public sealed record StressedShortfall(
    double Level, double ExpectedShortfall, DateOnly? From, DateOnly? To, int FromRow, int ToRow)
{
    internal static StressedShortfall? Of(LossSeries book)
    {
        if (book.Count < Year)
        {
            return null;
        }

        var byYear = ByYear(book.Losses);
        var first = Highest(byYear);
        var (from, to) = (book.Dates?[first], book.Dates?[first + Year - 1]);
        return new StressedShortfall(RollingShortfall.Level.Value, byYear[first], from, to, first + 1, first + Year);
    }
}
