using EvtCluster.Extremes.Volatility;
using MathNet.Numerics.Distributions;
using static System.FormattableString;

namespace EvtCluster.Extremes.Margins.Diagnostics;

/// <summary>
/// Ways in which a series' rows are not the independent draws that intervals and tests take them for.
/// </summary>
internal static class SerialDependence
{
    private const int FewestRows = 30, FewestForClustering = 250, ClusteringLags = 10;

    /// <summary>Whether gains and losses are both common, as in market data and not in claims or rainfall.</summary>
    public static bool HasBothSigns(ReadOnlySpan<double> losses)
    {
        var (gains, positive) = (0, 0);
        foreach (var loss in losses)
        {
            gains += loss < 0 ? 1 : 0;
            positive += loss > 0 ? 1 : 0;
        }

        return 10 * Math.Min(gains, positive) > gains + positive;
    }

    /// <summary>Periods of h rows that start a row apart share all but one of them, and correlate at 1 - 1/h.</summary>
    public static Warning? Overlap(ReadOnlySpan<double> losses)
    {
        if (losses.Length < FewestRows || !HasBothSigns(losses))
        {
            return null;
        }

        // A few large neighbours can make the correlation alone, so the signs must agree as well.
        var centred = Moments.Centred(losses);
        var correlation = Moments.Autocorrelation(centred, 1);
        double[] signs = Array.ConvertAll(centred, value => (double)Math.Sign(value));
        var bySigns = Math.Sin(Math.PI / 2 * Moments.Autocorrelation(Moments.Centred(signs), 1));
        return Math.Min(correlation, bySigns) < Math.Max(0.4, 3.5 / Math.Sqrt(losses.Length)) ? null : new Warning(
            "overlapping-periods",
            Invariant($"Each row has a correlation of {correlation:0.00} with the one before, as overlapping periods ")
                + Invariant($"of about {1 / (1 - correlation):0} rows have. Intervals and backtests take rows as ")
                + "independent, so the intervals are too narrow and the tests do not hold. "
                + "For those, use periods that do not overlap.");
    }

    /// <summary>Whether large moves follow large moves: Ljung and Box's test on the moves' sizes, at 0.001.</summary>
    public static bool VolatilityClusters(ReadOnlySpan<double> losses)
    {
        // Overlapping periods share their large moves, which is no clustering.
        if (losses.Length < FewestForClustering || !HasBothSigns(losses) || Overlap(losses) is not null)
        {
            return false;
        }

        var sizes = Array.ConvertAll(Moments.Centred(losses), Math.Abs);
        var (centred, count) = (Moments.Centred(sizes), (double)losses.Length);
        var statistic = count * (count + 2) * Enumerable.Range(1, ClusteringLags)
            .Sum(lag => Math.Pow(Math.Max(0, Moments.Autocorrelation(centred, lag)), 2) / (count - lag));
        return ChiSquared.CDF(ClusteringLags, statistic) > 0.999;
    }

    /// <summary>Lo and MacKinlay's variance ratio over a horizon, on residuals of even volatility.</summary>
    public static Warning? OverHorizon(ReadOnlySpan<double> residuals, int horizon)
    {
        var (centred, count) = (Moments.Centred(residuals), residuals.Length);
        var first = Moments.Autocorrelation(centred, 1);
        var ratio = 1 + (2 * Enumerable.Range(1, horizon - 1)
            .Sum(lag => (1 - ((double)lag / horizon)) * Moments.Autocorrelation(centred, lag)));
        var error = Math.Sqrt(2.0 * ((2 * horizon) - 1) * (horizon - 1) / (3.0 * horizon * count));
        if (Math.Abs(ratio - 1) < 2.5 * error && Math.Abs(first) < 3 / Math.Sqrt(count))
        {
            return null;
        }

        return new Warning(
            "autocorrelated",
            Invariant($"The returns are autocorrelated ({first:0.00} with the row before), and the horizon's paths ")
                + Invariant($"are not. In the data a sum of {horizon} rows spreads {Math.Sqrt(ratio):0.00} times as ")
                + $"widely as independent ones would, so the horizon's figures are too "
                + $"{(ratio > 1 ? "low" : "high")}.");
    }
}
