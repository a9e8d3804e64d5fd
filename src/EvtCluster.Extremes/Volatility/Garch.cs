namespace EvtCluster.Extremes.Volatility;

/// <summary>
/// A GARCH(1,1) model of losses, or its GJR form. A loss is Mean + shock, and the next shock's variance is
/// Omega + (Alpha + Gamma if the shock was a loss)·shock² + Beta·variance.
/// </summary>
/// <param name="Mean">The mean loss, in loss units: minus the mean return.</param>
/// <param name="Omega">The constant of the variance, in loss units squared.</param>
/// <param name="Alpha">The weight of the last squared shock.</param>
/// <param name="Beta">The weight of the last variance.</param>
/// <param name="Gamma">The extra weight of a shock that was a loss; 0 in the symmetric model.</param>
public sealed record Garch(double Mean, double Omega, double Alpha, double Beta, double Gamma = 0)
{
    /// <summary>
    /// The share of a change in variance that is left a day later, if half of the shocks' variance comes from losses.
    /// </summary>
    public double Persistence => Alpha + (Gamma / 2) + Beta;

    /// <summary>
    /// The volatility that forecasts return to, in loss units; null where the persistence is 1 or more.
    /// </summary>
    public double? LongRunVolatility => Persistence < 1 ? Math.Sqrt(Omega / (1 - Persistence)) : null;

    /// <summary>
    /// Tomorrow's volatility, after a day that had <paramref name="volatility"/> and brought <paramref name="loss"/>.
    /// </summary>
    public double NextVolatility(double volatility, double loss)
    {
        var shock = loss - Mean;
        return Math.Sqrt(
            Omega + ((shock > 0 ? Alpha + Gamma : Alpha) * shock * shock) + (Beta * volatility * volatility));
    }
}
