using EvtCluster.Extremes.Volatility;

namespace EvtCluster.Extremes.Margins.Diagnostics;

/// <summary>A run of unchanged losses at a series' end, which a volatility filter takes for calm.</summary>
internal static class FlatEnding
{
    private const int FewestRows = 3, AlwaysSuspect = 10, RowsCompared = 1000;

    /// <summary>
    /// The run's length, or 0 unless it is too long for chance, given how often the series repeats itself.
    /// </summary>
    public static int Rows(ReadOnlySpan<double> losses)
    {
        var recent = losses[Math.Max(0, losses.Length - RowsCompared)..];
        var (last, tolerance) = (recent[^1], 1e-4 * Moments.Of(recent).Deviation);
        var earlier = recent.Length;
        while (earlier > 0 && Math.Abs(recent[earlier - 1] - last) <= tolerance)
        {
            earlier--;
        }

        var alike = 0;
        foreach (var loss in recent[..earlier])
        {
            alike += Math.Abs(loss - last) <= tolerance ? 1 : 0;
        }

        // A series that never moved, such as a cash balance, has not stopped.
        var run = recent.Length - earlier;
        var unlikely = run >= FewestRows && Math.Pow((alike + 1.0) / (earlier + 1), run) < 1e-4;
        return earlier > 0 && (unlikely || run >= AlwaysSuspect) ? run : 0;
    }

    public static Warning? Of(LossSeries series)
    {
        var rows = Rows(series.Losses);
        if (rows == 0)
        {
            return null;
        }

        var remedy = series.Dates is { } dates
            ? $"`as-of={dates[^(rows + 1)]:O}` gives the forecast from before them."
            : "Leave those rows out for the forecast from before them.";
        return new Warning(
            "flat-ending",
            $"The last {rows} losses are all the same, as in a trading halt or with stale prices. The model takes that "
                + $"for calm, so the forecast is too low and should not be trusted. {remedy}");
    }
}
