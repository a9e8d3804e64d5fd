namespace EvtCluster.Extremes.Margins.Diagnostics;

/// <summary>The Anderson-Darling test of a fitted law, which weighs the tails most.</summary>
internal static class AndersonDarling
{
    public const int FewestValues = 10;

    // The statistic's law hardly changes with the sample's size beyond this.
    private const int LargestSimulated = 200;

    // Besag and Clifford's sequential p-value: simulation stops once this many samples are as extreme, so a good fit is
    // cheap.
    private const int EnoughExtremes = 20, MostSamples = 499;

    /// <param name="refit">Fits simulated values as the law was fitted; null if it cannot.</param>
    public static GoodnessOfFit Test(
        double[] ascending, ITailDistribution law, Func<double[], ITailDistribution?> refit, SeededRandom random,
        CancellationToken cancellation)
    {
        var observed = Statistic(ascending, law);
        var (sample, samples, extremes) = (new double[Math.Min(ascending.Length, LargestSimulated)], 0, 0);
        for (var attempt = 0; attempt < MostSamples && extremes < EnoughExtremes; attempt++)
        {
            cancellation.ThrowIfCancellationRequested();
            for (var i = 0; i < sample.Length; i++)
            {
                sample[i] = law.Sample(random);
            }

            if (refit(sample) is { } refitted)
            {
                Array.Sort(sample);
                (samples, extremes) = (samples + 1, extremes + (Statistic(sample, refitted) >= observed ? 1 : 0));
            }
        }

        return new GoodnessOfFit(
            observed, extremes == EnoughExtremes ? (double)extremes / samples : (extremes + 1.0) / (samples + 1));
    }

    public static double Statistic(double[] ascending, ITailDistribution law)
    {
        // A value outside a moment fit's support counts as very unlikely, and leaves the statistic finite.
        const double leastLog = -40;
        var (count, sum) = (ascending.Length, 0.0);
        for (var i = 0; i < count; i++)
        {
            var (below, above) = (law.LogCdf(ascending[i]), law.LogSurvival(ascending[count - 1 - i]));
            sum += ((2 * i) + 1) * (Math.Max(below, leastLog) + Math.Max(above, leastLog));
        }

        return -count - (sum / count);
    }
}
