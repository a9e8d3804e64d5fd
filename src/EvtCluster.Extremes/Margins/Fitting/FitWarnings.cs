using static System.FormattableString;

namespace EvtCluster.Extremes.Margins.Fitting;

/// <summary>What a reader must know about a fit, the same for both laws.</summary>
internal static class FitWarnings
{
    private const int SmallSample = 30;

    public static IReadOnlyList<Warning> OfLikelihood(LikelihoodPeak peak, int count, string noun)
    {
        var warnings = OfSize(count, noun);
        if (peak.Shape <= -0.5)
        {
            warnings.Add(new Warning("irregular-shape", Invariant(
                $"The shape is {peak.Shape:G3}. At -0.5 and below the likelihood is irregular: ")
                + "standard errors and intervals are rough."));
        }

        return warnings;
    }

    public static IReadOnlyList<Warning> OfMoments(
        ITailDistribution law, FitMethod asked, int count, string noun, double? logLikelihood)
    {
        var warnings = OfSize(count, noun);
        if (asked == FitMethod.Mle)
        {
            warnings.Add(new Warning("likelihood-failed", Invariant(
                $"The likelihood of the {count} {noun} has no maximum with a shape between ")
                + Invariant($"{LikelihoodPeak.LeastShape} and {LikelihoodPeak.GreatestShape}, so they ")
                + "were fitted by L-moments "
                + Invariant($"(shape {law.Shape:G3}). Ties, a cap on the values or too few of them cause this.")));
        }

        if (law.Shape >= 0.5)
        {
            warnings.Add(new Warning("moments-understate", Invariant(
                $"The shape by moments is {law.Shape:G3}. ")
                + "From 0.5 up they understate a heavy tail, and they can never give 1 or more."));
        }

        if (logLikelihood is null)
        {
            warnings.Add(new Warning("outside-support", Invariant(
                $"The fitted law runs from {law.Quantile(0):G6} to {law.Quantile(1):G6}, and some of ")
                + Invariant($"the {noun} lie outside it. ")
                + "It has no likelihood; do not rely on that end of it."));
        }

        return warnings;
    }

    public static double? LogLikelihood(ITailDistribution law, ReadOnlySpan<double> values, double shift = 0)
    {
        var sum = 0.0;
        foreach (var value in values)
        {
            sum += law.LogDensity(value + shift);
        }

        return double.IsFinite(sum) ? sum : null;
    }

    private static List<Warning> OfSize(int count, string noun) => count < SmallSample
        ? [new Warning(
            "small-sample",
            $"The fit rests on only {count} {noun}. With fewer than {SmallSample}, its shape is very uncertain.")]
        : [];
}
