using EvtCluster.Extremes.Margins;

namespace EvtCluster.Extremes.Volatility;

/// <summary>
/// Losses over several days, by running a fitted model forward from tomorrow's volatility (McNeil and Frey).
/// </summary>
public static class GarchSimulation
{
    private const long Stream = 0x6A7C;

    /// <summary>
    /// The sum of <paramref name="days"/> daily losses on each of <paramref name="paths"/> independent paths, in loss
    /// units. Each day draws one of the fit's residuals. One above the location of <paramref name="residualTail"/> is
    /// replaced by a draw from that law, so that a path can hold a worse day than the data did.
    /// </summary>
    /// <exception cref="InputException">
    /// There are no days or paths, the fit has no residuals, or a path overflows.
    /// </exception>
    public static double[] TotalLosses(
        GarchFit fit, Gpd? residualTail, int days, int paths, int seed, CancellationToken cancellation = default)
    {
        if (days < 1 || paths < 1)
        {
            throw new InputException(
                $"A simulation of {days} days on {paths} paths is empty. Give at least 1 of each.");
        }

        var residuals = fit.Residuals.Span;
        if (residuals.IsEmpty)
        {
            throw new InputException(
                "This volatility fit has no residuals, which its JSON leaves out. Fit the losses again.");
        }

        var (model, random, totals) = (fit.Parameters, new SeededRandom(seed, Stream), new double[paths]);
        for (var path = 0; path < paths; path++)
        {
            cancellation.ThrowIfCancellationRequested();
            var (state, total) = (fit.Next, 0.0);
            for (var day = 0; day < days; day++)
            {
                var residual = residuals[random.NextIndex(residuals.Length)];
                var shock = residual > residualTail?.Location ? residualTail.Sample(random) : residual;
                var loss = model.Mean + (state.Volatility * shock);
                (state, total) = (state.After(loss, model), total + loss);
            }

            totals[path] = double.IsFinite(total)
                ? total
                : throw new InputException(
                    $"The simulated volatility overflows within {days} days. Choose a shorter horizon.");
        }

        return totals;
    }
}
