namespace EvtCluster.Extremes.Numerics;

/// <summary>
/// Sums over a few thousand values, as plain loops. TensorPrimitives is compiled only at run time, and is many times
/// slower until the runtime has optimised it, which is longer than a command lives.
/// </summary>
internal static class Sums
{
    public static double Of(ReadOnlySpan<double> values)
    {
        var sum = 0.0;
        foreach (var value in values)
        {
            sum += value;
        }

        return sum;
    }

    public static double OfProducts(ReadOnlySpan<double> first, ReadOnlySpan<double> second)
    {
        var sum = 0.0;
        for (var i = 0; i < first.Length; i++)
        {
            sum += first[i] * second[i];
        }

        return sum;
    }

    public static double OfSquares(ReadOnlySpan<double> values) => OfProducts(values, values);

    /// <summary>Adds a multiple of each value to the total in its place.</summary>
    public static void AddTo(Span<double> totals, ReadOnlySpan<double> values, double multiple = 1)
    {
        for (var i = 0; i < totals.Length; i++)
        {
            totals[i] += multiple * values[i];
        }
    }
}
