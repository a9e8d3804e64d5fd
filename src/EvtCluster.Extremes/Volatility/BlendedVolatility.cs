namespace EvtCluster.Extremes.Volatility;

/// <summary>
/// The mean of a GJR-GARCH volatility and an exponentially weighted one. The first returns to its long-run level, and
/// is slow to believe in a new one; the second has no level to return to. Their errors partly cancel.
/// </summary>
internal static class BlendedVolatility
{
    public static GarchFit Fit(ReadOnlySpan<double> losses)
    {
        var fit = GarchFitter.Fit(losses, GarchForm.AsymmetricAboutSampleMean);

        // A weight of 0 is usual, and where GARCH finds no clustering or no level the other half still follows.
        Warning[] warnings =
            [.. fit.Warnings.Where(warning => warning.Code is not ("garch-boundary" or "garch-no-clustering"))];
        return Filter(fit with { Warnings = warnings }, Moments.Of(losses).Deviation, losses);
    }

    /// <summary>Runs a fit's recursions on through later losses, with its weights unchanged.</summary>
    /// <param name="fitted">The losses that the fit was made on.</param>
    /// <param name="losses">
    /// The same rows as they now stand, and then the later ones. Revalued positions change every past loss, so the
    /// mean and the level of the variance are taken from these.
    /// </param>
    /// <param name="rows">How many of <paramref name="losses"/> stand for the rows fitted.</param>
    public static GarchFit Carry(GarchFit fit, ReadOnlySpan<double> fitted, ReadOnlySpan<double> losses, int rows)
    {
        var now = Moments.Of(losses[..rows]);
        var growth = now.Deviation / Moments.Of(fitted).Deviation;
        var model = fit.Parameters with { Mean = now.Mean, Omega = fit.Parameters.Omega * growth * growth };
        return Filter(fit with { Parameters = model }, now.Deviation, losses);
    }

    private static GarchFit Filter(GarchFit fit, double start, ReadOnlySpan<double> losses)
    {
        var (model, state) = (fit.Parameters, new VolatilityState(start, start));
        var residuals = new double[losses.Length];
        for (var row = 0; row < losses.Length; row++)
        {
            residuals[row] = (losses[row] - model.Mean) / state.Volatility;
            state = state.After(losses[row], model);
        }

        return fit with
        {
            NextVolatility = state.Volatility,
            Blend = new VolatilityBlend(state.Garch, state.Smoothed!.Value),
            Residuals = residuals,
        };
    }
}
