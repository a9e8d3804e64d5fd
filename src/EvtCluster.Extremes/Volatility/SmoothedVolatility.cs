using EvtCluster.Extremes.Numerics;

namespace EvtCluster.Extremes.Volatility;

/// <summary>An exponentially weighted volatility with RiskMetrics' decay. It has no parameter to fit.</summary>
internal static class SmoothedVolatility
{
    private const double Decay = 0.94, Weight = 0.06, LeastShareOfUsual = 0.1;
    private const int StartRows = 250;

    /// <summary>
    /// The volatility before each loss and, last, after them all: one entry more than there are losses. It starts at
    /// the root mean square of the first 250 and is never below a tenth of that of them all, so that a quiet spell
    /// cannot blow up the next loss.
    /// </summary>
    /// <param name="known">The start and the floor see only so many of the first rows. By default they see all.</param>
    public static double[] Of(ReadOnlySpan<double> losses, int? known = null)
    {
        var seen = losses[..(known ?? losses.Length)];
        var floor = LeastShareOfUsual * Math.Sqrt(MeanSquare(seen));
        var variance = MeanSquare(seen[..Math.Min(StartRows, seen.Length)]);
        var path = new double[losses.Length + 1];
        for (var row = 0; row < losses.Length; row++)
        {
            path[row] = Math.Max(Math.Sqrt(variance), floor);
            variance = NextVariance(variance, losses[row]);
        }

        path[^1] = Math.Max(Math.Sqrt(variance), floor);
        return path;
    }

    /// <summary>Each loss as it would be at the volatility that follows the last one.</summary>
    public static double[] AtLatest(ReadOnlySpan<double> losses)
    {
        var (volatility, scaled) = (Of(losses), new double[losses.Length]);
        for (var row = 0; row < scaled.Length; row++)
        {
            scaled[row] = losses[row] == 0 ? 0 : losses[row] * volatility[^1] / volatility[row];
        }

        return scaled;
    }

    public static double NextVariance(double variance, double shock) => (Weight * shock * shock) + (Decay * variance);

    private static double MeanSquare(ReadOnlySpan<double> losses) =>
        Sums.OfSquares(losses) / Math.Max(1, losses.Length);
}
