using System.Numerics.Tensors;

namespace EvtCluster.Tables.Books;

/// <summary>Tells a level, such as a price or a running total, from a series of changes.</summary>
internal static class Levels
{
    // Squared steps over squared deviations: 2 for independent rows, 2/k for sums over k rows, near 0 for a level.
    private const double LargestRatio = 0.4;
    private const int LongestOverlap = 30;
    private const int FewestForOverlap = 100;

    public static bool LookLikeOne(double[] series, bool isDated)
    {
        var values = series.Contains(double.NaN) ? Array.FindAll(series, value => !double.IsNaN(value)) : series;
        var isSigned = Array.Exists(values, value => value <= 0);
        if (values.Length < (isSigned ? 20 : 10))
        {
            return false;
        }

        var steps = new double[values.Length - 1];
        TensorPrimitives.Subtract(values.AsSpan(1), values.AsSpan(0, steps.Length), steps);
        var mean = values.Average();
        var ratio = Products(steps, lag: 0) / values.Sum(value => (value - mean) * (value - mean));

        // Losses are often listed by size, but not against their dates.
        var isSorted = !isDated && !(Array.Exists(steps, step => step > 0) && Array.Exists(steps, step => step < 0));
        return ratio < LargestRatio && !isSorted
            && !(isSigned && values.Length >= FewestForOverlap && AreOverlappingSums(steps, ratio));
    }

    // What enters a sum over k rows leaves it k rows later, so steps that far apart have a correlation of -1/2.
    private static bool AreOverlappingSums(double[] steps, double ratio)
    {
        var variance = Products(steps, lag: 0);
        return Enumerable.Range(2, LongestOverlap - 1)
            .Any(lag => lag * ratio is > 1 and < 5 && Products(steps, lag) < -0.3 * variance);
    }

    private static double Products(double[] steps, int lag) =>
        TensorPrimitives.Dot<double>(steps.AsSpan(lag), steps.AsSpan(0, steps.Length - lag));
}
