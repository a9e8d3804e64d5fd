using MathNet.Numerics;
using MathNet.Numerics.RootFinding;

namespace EvtCluster.Extremes.Dependence.Events;

/// <summary>
/// Kuiper's Theorem 4.1 and Corollary 4.2: the least CDF within a transport budget, in units of arrival time.
/// </summary>
internal static class WorstCdf
{
    /// <summary>
    /// With probability c the block is a standard exponential distance from breaking a bound. Moving all those within t
    /// costs c·(1 - (1 + t)·e^-t), which is c times the gamma law of shape 2 at t, and leaves c·e^-t.
    /// </summary>
    public static double Of(double cdf, double delta)
    {
        if (delta >= cdf)
        {
            return 0;
        }

        var share = delta / cdf;
        var least = Math.Sqrt(2 * share);
        double Overspend(double logReach) =>
            Math.Log(SpecialFunctions.GammaLowerRegularized(2, Math.Exp(logReach)) / share);
        var reach = least < 1e-8 ? least : Math.Exp(Brent.FindRoot(Overspend, Math.Log(least / 2), 4, 1e-13, 200));
        return cdf * Math.Exp(-reach);
    }
}
