namespace EvtCluster.Extremes.Backtesting;

internal static class SeriesSlices
{
    /// <summary>A copy of some rows. A model that is given it cannot see the others.</summary>
    public static LossSeries Slice(this LossSeries series, Range rows) =>
        new(series.Losses[rows].ToArray(), series.Dates?.Take(rows));
}
