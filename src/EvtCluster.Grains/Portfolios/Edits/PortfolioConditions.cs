using EvtCluster.Grains.Writes;

namespace EvtCluster.Grains.Portfolios;

internal static class PortfolioConditions
{
    /// <summary>Refuses a write by someone who may not touch the portfolio, or who saw another revision.</summary>
    public static void RequireAll(this WriteConditions conditions, string name, PortfolioState? stored)
    {
        conditions.RequirePortfolio(name);
        conditions.RequireRevision("portfolio", name, stored?.Revision);
    }
}
