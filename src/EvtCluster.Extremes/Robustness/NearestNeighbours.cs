using EvtCluster.Extremes.Margins;
using EvtCluster.Extremes.Margins.Analysis;
using EvtCluster.Extremes.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.Statistics;

namespace EvtCluster.Extremes.Robustness;

/// <summary>
/// The k-nearest-neighbour estimator of a Rényi divergence (Póczos and Schneider; Remark 3 of Blanchet, He and Murthy).
/// </summary>
internal static class NearestNeighbours
{
    // The reference sample is this many times the data's size. The estimate is a mean over several, which leaves little
    // of their noise.
    private const int ReferenceRatio = 10, ReferenceSamples = 16, EnoughTerms = 100_000;
    private const int NoiseSamples = 100, LargestNoiseSample = 500;
    private const double OneSided95 = 1.6448536269514722;

    /// <summary>
    /// Twice the fewest neighbours: 5, or more than 2(order - 1), below which the estimator has no variance.
    /// </summary>
    public static int FewestValues(double order) => 2 * Math.Max(5, (int)(2 * (order - 1)) + 1);

    /// <summary>The greatest order whose divergence so many values can estimate.</summary>
    public static double GreatestOrder(int count) => Math.Max(1, 1 + (((count / 2) - 1) / 2.0));

    /// <summary>
    /// The divergence of the law behind a fit's values from the fitted law, with the error that the sample leaves in
    /// it.
    /// </summary>
    public static DivergenceEstimate Estimate(FittedTail tail, double order, int seed, CancellationToken cancellation)
    {
        var (count, neighbours) = (tail.Values.Length, Neighbours(order, tail.Values.Length));
        if (count < FewestValues(order))
        {
            throw new InputException(FormattableString.Invariant(
                $"Estimating δ at order {order:G4} needs {FewestValues(order)} fitted values, and there are {count}. ")
                + "Give `delta`.");
        }

        var random = new SeededRandom(seed, Streams.Divergence);
        var samples = Math.Clamp(EnoughTerms / count, 1, ReferenceSamples);
        var terms = Terms(tail.UntiedValues(random), tail.Distribution, order, samples, random, cancellation);

        // Neighbouring terms are correlated, so their spread alone understates the error; the estimator's noise on
        // samples of the fitted law understates it too, once the law is wrong. The larger is taken.
        var size = Math.Min(count, Math.Max(neighbours * neighbours, LargestNoiseSample));
        var noise = Enumerable.Range(0, Math.Clamp(EnoughTerms / size, NoiseSamples / 5, NoiseSamples))
            .Select(_ => Terms([.. tail.Draw(size, random).Order()], tail.Distribution, order, 1, random, cancellation)
                .Average())
            .StandardDeviation() * Math.Sqrt((double)size / count);
        var (mean, error) = (terms.Average(), Math.Max(noise, terms.StandardDeviation() / Math.Sqrt(count)));
        var value = Divergence(mean, order, tail.FittedShare);
        return new DivergenceEstimate(
            value,
            Divergence(mean + error, order, tail.FittedShare) - value,
            Math.Max(0, Divergence(mean + (OneSided95 * error), order, tail.FittedShare)),
            neighbours);
    }

    /// <summary>The estimate alone, from fewer reference samples.</summary>
    public static double Quick(FittedTail tail, double order, int seed, CancellationToken cancellation)
    {
        var random = new SeededRandom(seed, Streams.Divergence);
        var terms = Terms(tail.UntiedValues(random), tail.Distribution, order, 4, random, cancellation);
        return Divergence(terms.Average(), order, tail.FittedShare);
    }

    /// <summary>
    /// For each value, an estimate of ((p/q)^(order - 1) - 1)/(order - 1), which is ln(p/q) at order 1.
    /// </summary>
    internal static double[] Terms(
        double[] ascending,
        ITailDistribution law,
        double order,
        int samples,
        SeededRandom random,
        CancellationToken cancellation)
    {
        var (count, neighbours, power) = (ascending.Length, Neighbours(order, ascending.Length), order - 1);
        var bias = power == 0 ? 0 : ((2 * SpecialFunctions.GammaLn(neighbours))
            - SpecialFunctions.GammaLn(neighbours - power) - SpecialFunctions.GammaLn(neighbours + power)) / power;
        var (terms, reference) = (new double[count], new double[count * ReferenceRatio]);
        for (var sample = 0; sample < samples; sample++)
        {
            cancellation.ThrowIfCancellationRequested();
            DrawAscending(law, reference, random);
            for (var i = 0; i < count; i++)
            {
                // Among the data, a value is its own nearest neighbour.
                var (own, other) =
                    (Distance(ascending, ascending[i], neighbours + 1), Distance(reference, ascending[i], neighbours));
                var logRatio = own > 0 && other > 0 ? Math.Log(reference.Length * other / ((count - 1) * own)) : 0;
                terms[i] += Precise.ScaledExpm1(power, Math.Min(logRatio + bias, 300 / order)) / samples;
            }
        }

        return terms;
    }

    // More than 4(order - 1) neighbours tame the estimator's skew, but too many for the sample would blur the two
    // densities.
    private static int Neighbours(double order, int count) =>
        Math.Max(FewestValues(order) / 2, (int)Math.Min((4 * (order - 1)) + 1, 2 * Math.Sqrt(count)));

    // The body of a threshold model is the data's own, so only the tail's share of the law diverges.
    private static double Divergence(double meanTerm, double order, double share) =>
        Precise.ScaledLog1p(order - 1, Math.Max(share * meanTerm, (1e-12 - 1) / (order - 1)));

    // Rényi's representation gives exponential order statistics without a sort.
    private static void DrawAscending(ITailDistribution law, double[] values, SeededRandom random)
    {
        var logTail = 0.0;
        for (var i = 0; i < values.Length; i++)
        {
            logTail -= random.NextExponential() / (values.Length - i);
            values[i] = law.LogTailQuantile(logTail);
        }
    }

    private static double Distance(double[] ascending, double x, int neighbour)
    {
        var found = Array.BinarySearch(ascending, x);
        var right = found < 0 ? ~found : found;

        // The nearest neighbours are a run of the sorted values, whose start is found by halving.
        var (start, latest) = (Math.Max(0, right - neighbour), Math.Min(right, ascending.Length - neighbour));
        while (start < latest)
        {
            var middle = (start + latest) / 2;
            (start, latest) = x - ascending[middle] > ascending[middle + neighbour] - x
                ? (middle + 1, latest)
                : (start, middle);
        }

        return Math.Max(x - ascending[start], ascending[start + neighbour - 1] - x);
    }
}
