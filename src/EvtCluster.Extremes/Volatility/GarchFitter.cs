using static System.FormattableString;
using static EvtCluster.Extremes.Volatility.GarchLikelihood;
using Vector = MathNet.Numerics.LinearAlgebra.Vector<double>;

namespace EvtCluster.Extremes.Volatility;

/// <summary>
/// Fits GARCH(1,1) or GJR by normal quasi-likelihood. The weights do not depend on the data's unit or origin.
/// </summary>
public static class GarchFitter
{
    /// <summary>The fewest losses that a fit is tried on.</summary>
    internal const int FewestLosses = 100;

    private const int FewestForSoundFit = 500;

    // The likelihood often has one peak with a long memory and another with a short one, so both sides are climbed.
    private static readonly (double Alpha, double Beta)[] Starts = [(0.1, 0.8), (0.02, 0.97), (0.15, 0.2)];

    /// <summary>
    /// Fits losses in time order. With <paramref name="asymmetric"/>, losses and gains move volatility differently.
    /// </summary>
    /// <exception cref="InputException">
    /// There are under 100 losses, they are all equal, or one is not finite or is out of range.
    /// </exception>
    public static GarchFit Fit(ReadOnlySpan<double> losses, bool asymmetric = false) =>
        Fit(losses, asymmetric ? GarchForm.Asymmetric : GarchForm.Symmetric);

    internal static GarchFit Fit(ReadOnlySpan<double> losses, GarchForm form)
    {
        var standard = Standardise(losses, out var origin, out var unit);
        var likelihood = new GarchLikelihood(standard, form);
        var peak = HighestPeak(likelihood);
        var point = peak.Point;
        var alpha = point[point.Count - 1];
        var model = new Garch(
            origin + (unit * point[Mean]), unit * unit * point[Omega], alpha, point[Beta], point[LossWeight] - alpha);
        var logLikelihood = likelihood.Value(point) - (losses.Length * Math.Log(unit * Math.Sqrt(Math.Tau)));
        var residuals = new double[losses.Length];
        for (var t = 0; t < residuals.Length; t++)
        {
            residuals[t] = (standard[t] - point[Mean]) / Math.Sqrt(likelihood.Variances[t]);
        }

        return new GarchFit
        {
            Parameters = model,
            Asymmetric = form != GarchForm.Symmetric,
            StandardErrors = peak is { Converged: true, IsInterior: true } && !likelihood.HoldsMean
                ? StandardErrors(likelihood, point, unit)
                : null,
            LogLikelihood = logLikelihood,
            NextVolatility = model.NextVolatility(unit * Math.Sqrt(likelihood.Variances[^1]), losses[^1]),
            Residuals = residuals,
            Warnings = [.. WarningsOf(peak, model, standard)],
        };
    }

    private static GarchAscent HighestPeak(GarchLikelihood likelihood)
    {
        GarchAscent? best = null;
        foreach (var (alpha, beta) in Starts)
        {
            double[] start = [0, 1 - alpha - beta, beta, alpha, alpha];

            // With the mean held, a peak of long memory often lies on another's slope, so every climb is finished.
            var known = likelihood.HoldsMean ? null : best;
            var ascent = GarchAscent.From(Vector.Build.Dense(start[..likelihood.Dimension]), likelihood, known);
            best = best is null || ascent.Value > best.Value ? ascent : best;
        }

        return best!;
    }

    private static double[] Standardise(ReadOnlySpan<double> losses, out double origin, out double unit)
    {
        if (losses.Length < FewestLosses)
        {
            throw new InputException(
                $"A volatility model needs {FewestLosses} losses, and there are {losses.Length}. "
                + "Give more data, or use `model=pot`.");
        }

        if (!losses.ContainsAnyExcept(losses[0]))
        {
            throw new InputException(Invariant($"All {losses.Length} losses equal {losses[0] + 0.0:G6}, ")
                + "and constant data has no volatility to fit. Check the column and `values`.");
        }

        (origin, unit) = Moments.Of(losses);
        if (unit is not (> 1e-140 and < 1e140))
        {
            throw new InputException(
                "A loss is not a finite number, or the losses' standard deviation is outside 1e-140 to 1e140, "
                    + "where their variance cannot be held. Correct the data, or give it in another unit.");
        }

        var standard = new double[losses.Length];
        for (var t = 0; t < standard.Length; t++)
        {
            standard[t] = (losses[t] - origin) / unit;
        }

        return standard;
    }

    private static GarchStandardErrors? StandardErrors(GarchLikelihood likelihood, Vector point, double unit)
    {
        if (likelihood.Covariance(point) is not { } covariance)
        {
            return null;
        }

        var errors = covariance.Diagonal().PointwiseSqrt();
        double? gamma = point.Count > GainWeight
            ? Math.Sqrt(covariance[LossWeight, LossWeight] + covariance[GainWeight, GainWeight]
                - (2 * covariance[LossWeight, GainWeight]))
            : null;
        return errors.ForAll(double.IsFinite) && double.IsFinite(gamma ?? 0)
            ? new GarchStandardErrors(
                unit * errors[Mean], unit * unit * errors[Omega], errors[point.Count - 1], errors[Beta], gamma)
            : null;
    }

    private static IEnumerable<Warning> WarningsOf(GarchAscent peak, Garch model, double[] standard)
    {
        var count = standard.Length;
        if (Array.FindIndex(standard, value => value * value > count / 2.0) is >= 0 and var farthest)
        {
            yield return new(
                "garch-outlier",
                $"Loss number {farthest + 1} of the {count} fitted holds over half of all their variance, and distorts "
                    + "the volatility model's mean and weights. Check it, and compare with `model=pot`.");
        }

        if (!peak.Converged)
        {
            yield return new(
                "garch-not-converged",
                "The volatility fit stopped short of a maximum. Compare its figures with `model=pot`.");
        }

        if (model is { Alpha: 0, Gamma: 0 })
        {
            yield return new(
                "garch-no-clustering", "Shocks do not move the fitted volatility (α = 0), so β means nothing, "
                    + "there are no standard errors, and the filter adds nothing to `model=pot`.");
        }
        else if (peak.IsAtLowest(Omega))
        {
            yield return new(
                "garch-boundary",
                "The volatility model's ω ran to 0, so quiet spells can drive its volatility to nothing. "
                    + "Look for stale prices or a trend in volatility, and compare with `model=pot`.");
        }
        else if (!peak.IsInterior)
        {
            yield return new(
                "garch-boundary", Invariant($"A weight of the volatility model lies on its bound (α {model.Alpha:G3}, ")
                    + Invariant($"γ {model.Gamma:G3}, β {model.Beta:G4}), so there are no standard errors."));
        }

        if (model.Persistence >= 1)
        {
            yield return new(
                "garch-not-stationary", Invariant($"The volatility model's persistence is {model.Persistence:F4}. ")
                    + "From 1 up there is no long-run volatility, and forecasts grow with the horizon. "
                    + "Far above 1, distrust the fit.");
        }

        if (count < FewestForSoundFit)
        {
            yield return new(
                "garch-short-series",
                $"A volatility model of {count} losses is unsteady; {FewestForSoundFit} are advised.");
        }
    }
}
