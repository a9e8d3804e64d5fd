namespace EvtCluster.Extremes.Margins;

/// <summary>How the exceedances of a threshold bunch in time.</summary>
public static class Clusters
{
    /// <summary>
    /// The largest loss of each cluster, oldest first. A cluster ends once <paramref name="run"/> rows in a row stay at
    /// or below the threshold; with 0, every exceedance is its own cluster.
    /// </summary>
    public static double[] Peaks(ReadOnlySpan<double> losses, double threshold, int run)
    {
        List<double> peaks = [];
        for (int i = 0, last = 0; i < losses.Length; i++)
        {
            if (losses[i] > threshold)
            {
                if (peaks.Count == 0 || i - last > run)
                {
                    peaks.Add(losses[i]);
                }

                (peaks[^1], last) = (Math.Max(peaks[^1], losses[i]), i);
            }
        }

        return [.. peaks];
    }

    /// <summary>
    /// Ferro and Segers' intervals estimator, in (0, 1]: 1 where exceedances come singly, 1/m where they come m at a
    /// time. It needs no run length. Null for fewer than two exceedances.
    /// </summary>
    public static double? ExtremalIndex(ReadOnlySpan<double> losses, double threshold)
    {
        double gaps = 0, sum = 0, products = 0;
        for (int i = 0, last = -1; i < losses.Length; i++)
        {
            if (losses[i] > threshold)
            {
                if (last >= 0)
                {
                    var wait = i - last - 1.0;
                    (gaps, sum, products) = (gaps + 1, sum + wait, products + (wait * (wait - 1)));
                }

                last = i;
            }
        }

        // Where no gap exceeds two rows, the estimator's other form applies, and it is never below 1.
        var index = products == 0 ? 1 : Math.Min(1, 2 * sum * sum / (gaps * products));
        return gaps == 0 ? null : index;
    }
}
