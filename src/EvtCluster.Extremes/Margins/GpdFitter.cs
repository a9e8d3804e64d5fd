using EvtCluster.Extremes.Margins.Fitting;
using EvtCluster.Extremes.Numerics;
using static System.FormattableString;

namespace EvtCluster.Extremes.Margins;

/// <summary>
/// Fits a generalised Pareto law to the losses above a threshold. The shape does not depend on the data's unit or
/// origin.
/// </summary>
public static class GpdFitter
{
    /// <summary>The fewest exceedances that maximum likelihood is tried on.</summary>
    internal const int FewestForLikelihood = 10;

    private const int FewestForMoments = 2;
    private const string Noun = "exceedances";

    /// <summary>Fits the losses strictly above <paramref name="threshold"/>.</summary>
    /// <exception cref="InputException">
    /// A loss is not finite, fewer than 10 exceed the threshold (2 for a moment method), or those that do are all
    /// equal.
    /// </exception>
    public static GpdFit Fit(ReadOnlySpan<double> losses, double threshold, FitMethod method = FitMethod.Mle)
    {
        var excesses = Exceedances.Excesses(losses, threshold);
        if (excesses.Length == 0 && losses.Length > 0)
        {
            throw NothingAbove(losses, threshold);
        }

        return FitExcesses(excesses, threshold, losses.Length, method);
    }

    /// <summary>
    /// Fits positive excesses, found among <paramref name="observations"/> losses. The fit keeps the array.
    /// </summary>
    internal static GpdFit FitExcesses(double[] excesses, double threshold, int observations, FitMethod method)
    {
        var count = excesses.Length;
        if (count < (method == FitMethod.Mle ? FewestForLikelihood : FewestForMoments))
        {
            throw new InputException(
                Invariant($"Only {count} of {observations} observations count as exceedances of the ")
                + Invariant($"threshold {threshold:G6}; ")
                + $"maximum likelihood needs {FewestForLikelihood} and `method=pwm` needs {FewestForMoments}. "
                + "Give more data, or lower `threshold` or `threshold-quantile`.");
        }

        double mean = 0, greatest = 0;
        foreach (var excess in excesses)
        {
            mean += excess;
            greatest = excess > greatest ? excess : greatest;
        }

        if (!excesses.AsSpan().ContainsAnyExcept(greatest))
        {
            throw new InputException(
                Invariant($"All {count} losses above the threshold {threshold:G6} equal {threshold + greatest:G6}, ")
                    + "which leaves no tail to fit. Lower the threshold, or check whether the values are capped.");
        }

        if (method == FitMethod.Mle && Maximise(excesses, threshold, mean / count, greatest, observations) is { } peak)
        {
            return new GpdFit
            {
                Distribution = new Gpd(threshold, peak.Scale, peak.Shape),
                Method = method,
                Exceedances = count,
                LogLikelihood = peak.At.Value - (count * Math.Log(peak.Unit)),
                StandardErrors = peak.StandardErrors(withLocation: false),
                Warnings = FitWarnings.OfLikelihood(peak, count, Noun),
                Peak = peak,
            };
        }

        var law = ByMoments(excesses, threshold, unbiased: method != FitMethod.Pwm);
        var logLikelihood = FitWarnings.LogLikelihood(law, excesses, threshold);
        return new GpdFit
        {
            Distribution = law,
            Method = method == FitMethod.Mle ? FitMethod.LMoments : method,
            Exceedances = count,
            LogLikelihood = logLikelihood,
            Warnings = FitWarnings.OfMoments(law, method, count, Noun, logLikelihood),
        };
    }

    internal static InputException NothingAbove(ReadOnlySpan<double> losses, double threshold)
    {
        var greatest = losses.ToArray().Max();
        return new InputException(losses.ContainsAnyExcept(greatest)
            ? Invariant($"None of the {losses.Length} losses exceeds the threshold {threshold:G6}: ")
                + Invariant($"the largest is {greatest:G6}. ")
                + "Lower `threshold` or `threshold-quantile`."
            : Invariant($"All {losses.Length} losses equal {greatest + 0.0:G6}, and constant data has no tail to fit. ")
                + "Check the column and `values`.");
    }

    private static LikelihoodPeak? Maximise(
        double[] excesses, double threshold, double mean, double greatest, int observations)
    {
        var variance = 0.0;
        foreach (var excess in excesses)
        {
            var deviation = (excess / mean) - 1;
            variance += deviation * deviation;
        }

        var likelihood = new GpdLikelihood(excesses, mean, greatest, observations);
        Func<Triple, Expansion> function = likelihood.At;
        foreach (var shape in (ReadOnlySpan<double>)[(1 - (excesses.Length / variance)) / 2, 0, 1])
        {
            if (LikelihoodPeak.Maximise(function, likelihood.StartNear(shape), threshold, mean) is { } peak)
            {
                return peak;
            }
        }

        return null;
    }

    private static Gpd ByMoments(double[] excesses, double threshold, bool unbiased)
    {
        double[] sorted = [.. excesses];
        Array.Sort(sorted);
        var count = sorted.Length;
        double mean = 0, weighted = 0, spread = 0;
        for (var i = 0; i < count; i++)
        {
            var weight = (double)(count - 1 - i) / (unbiased ? count - 1 : count);
            mean += sorted[i] / count;
            weighted += weight * sorted[i] / count;
            // The mean less twice the weighted mean, summed so that nearly equal excesses do not cancel.
            spread += (1 - (2 * weight)) * (sorted[i] - (unbiased ? sorted[0] : 0)) / count;
        }

        var ratio = 2 * weighted / spread;
        return new Gpd(threshold, mean * ratio, 1 - ratio);
    }
}
