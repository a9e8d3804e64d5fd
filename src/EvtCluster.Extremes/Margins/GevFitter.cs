using EvtCluster.Extremes.Margins.Fitting;
using EvtCluster.Extremes.Numerics;
using MathNet.Numerics.RootFinding;
using static System.FormattableString;

namespace EvtCluster.Extremes.Margins;

/// <summary>Fits a GEV law to block maxima. The shape does not depend on the data's unit or origin.</summary>
public static class GevFitter
{
    /// <summary>The fewest maxima that are fitted.</summary>
    internal const int FewestMaxima = 8;

    private const string Noun = "block maxima";

    /// <summary>Fits the maxima, in any order.</summary>
    /// <exception cref="InputException">
    /// There are fewer than 8 maxima, one is not finite, or all (or all but one) are equal.
    /// </exception>
    public static GevFit Fit(ReadOnlySpan<double> maxima, FitMethod method = FitMethod.Mle)
    {
        Check(maxima);
        if (method == FitMethod.Mle && Maximise(maxima) is { } peak)
        {
            return new GevFit
            {
                Distribution = new Gev(peak.Origin + (peak.Unit * peak.Point.X), peak.Scale, peak.Shape),
                Method = method,
                LogLikelihood = peak.At.Value - (maxima.Length * Math.Log(peak.Unit)),
                StandardErrors = peak.StandardErrors(withLocation: true),
                Warnings = FitWarnings.OfLikelihood(peak, maxima.Length, Noun),
                Peak = peak,
            };
        }

        var law = ByLMoments(maxima);
        var logLikelihood = FitWarnings.LogLikelihood(law, maxima);
        return new GevFit
        {
            Distribution = law,
            Method = method == FitMethod.Mle ? FitMethod.LMoments : method,
            LogLikelihood = logLikelihood,
            Warnings = FitWarnings.OfMoments(law, method, maxima.Length, Noun, logLikelihood),
        };
    }

    private static void Check(ReadOnlySpan<double> maxima)
    {
        if (maxima.Length < FewestMaxima)
        {
            throw new InputException(
                $"There are {maxima.Length} block maxima, and a GEV fit needs {FewestMaxima}. "
                + "Give more data or a shorter `block`.");
        }

        var varies = false;
        foreach (var value in maxima)
        {
            varies |= value != maxima[0];
            if (!double.IsFinite(value))
            {
                throw new InputException(Invariant($"A block maximum is {value}. Remove or correct it."));
            }
        }

        if (!varies)
        {
            throw new InputException(Invariant(
                $"All {maxima.Length} block maxima equal {maxima[0]:G6}: constant data has no tail to fit. ")
                + "Check the column.");
        }
    }

    private static LikelihoodPeak? Maximise(ReadOnlySpan<double> maxima)
    {
        var guess = ByQuantiles(maxima) ?? ByLMoments(maxima);
        var likelihood = new GevLikelihood(maxima, guess.Location, guess.Scale);
        Func<Triple, Expansion> function = likelihood.At;
        foreach (var shape in (ReadOnlySpan<double>)[guess.Shape, 0, -0.4, 0.6])
        {
            if (LikelihoodPeak.Maximise(function, likelihood.StartNear(shape), guess.Location, guess.Scale) is { } peak)
            {
                return peak;
            }
        }

        return null;
    }

    // A start that needs no moments and no full sort: three quantiles of a thinned sample, equally spaced on the Gumbel
    // scale.
    private static Gev? ByQuantiles(ReadOnlySpan<double> maxima)
    {
        Span<double> sample = stackalloc double[Math.Min(maxima.Length, 256)];
        for (var i = 0; i < sample.Length; i++)
        {
            sample[i] = maxima[(int)((long)i * maxima.Length / sample.Length)];
        }

        sample.Sort();
        var (middleVariate, spacing) = (-Math.Log(Math.Log(2)), Math.Log(3));
        double low = sample[sample.Length / 8],
            middle = sample[sample.Length / 2],
            high = sample[(int)(sample.Length / Math.Cbrt(2))];
        if (low == middle || middle == high)
        {
            return null;
        }

        var shape = Math.Clamp(Math.Log((high - middle) / (middle - low)) / spacing, -0.7, 2);
        var scale = (high - low)
            / (Precise.ScaledExpm1(shape, middleVariate + spacing)
                - Precise.ScaledExpm1(shape, middleVariate - spacing));
        return new Gev(middle - (scale * Precise.ScaledExpm1(shape, middleVariate)), scale, shape);
    }

    private static Gev ByLMoments(ReadOnlySpan<double> maxima)
    {
        var sorted = maxima.ToArray();
        Array.Sort(sorted);
        var n = sorted.Length;
        if (sorted[0] == sorted[^2] || sorted[1] == sorted[^1])
        {
            throw new InputException(Invariant(
                $"All but one of the {n} block maxima equal {sorted[1]:G6}, which leaves no tail to fit. ")
                + "Check the column and `values`.");
        }

        double b0 = 0, b1 = 0, b2 = 0;
        for (var i = 0; i < n; i++)
        {
            var share = (sorted[i] - sorted[0]) / n;
            b0 += share;
            b1 += share * i / (n - 1);
            b2 += share * i / (n - 1) * (i - 1) / (n - 2);
        }

        var spread = (2 * b1) - b0;
        var ratio = Math.Clamp(((3 * b2) - b0) / spread, 1 + 1e-9, 2 - 1e-9);
        var shape = Brent.FindRoot(
            x => (Precise.ScaledExpm1(x, Math.Log(3)) / Precise.ScaledExpm1(x, Math.Log(2))) - ratio,
            -40,
            1,
            1e-13,
            200);
        var slope = Gev.LogGammaSlope(shape);
        var scale = spread / (Math.Exp(shape * slope) * Precise.ScaledExpm1(shape, Math.Log(2)));
        return new Gev(sorted[0] + b0 - (scale * Precise.ScaledExpm1(shape, slope)), scale, shape);
    }
}
