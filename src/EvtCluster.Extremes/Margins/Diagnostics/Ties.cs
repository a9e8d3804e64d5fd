namespace EvtCluster.Extremes.Margins.Diagnostics;

/// <summary>Undoes rounding, for methods that assume no two values are equal.</summary>
internal static class Ties
{
    /// <summary>
    /// The values in ascending order, each group of equal ones scattered uniformly over a step as wide as the distance
    /// to the nearest other value. Values without a tie stay as they are.
    /// </summary>
    public static double[] Break(ReadOnlySpan<double> values, SeededRandom random)
    {
        var sorted = values.ToArray();
        Array.Sort(sorted);
        double[] broken = [.. sorted];
        for (int start = 0, end; start < sorted.Length; start = end)
        {
            end = start + 1;
            while (end < sorted.Length && sorted[end] == sorted[start])
            {
                end++;
            }

            var step = Math.Min(
                start > 0 ? sorted[start] - sorted[start - 1] : double.PositiveInfinity,
                end < sorted.Length ? sorted[end] - sorted[start] : double.PositiveInfinity);
            if (end - start > 1 && double.IsFinite(step))
            {
                for (var i = start; i < end; i++)
                {
                    broken[i] += step * (random.NextUniform() - 0.5);
                }

                Array.Sort(broken, start, end - start);
            }
        }

        return broken;
    }
}
