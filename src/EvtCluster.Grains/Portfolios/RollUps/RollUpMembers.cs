using EvtCluster.Contracts;

namespace EvtCluster.Grains.Portfolios;

internal static class RollUpMembers
{
    /// <summary>
    /// Whether the earlier fit's figures may stand beside this one's. A roll-up that lets go of a portfolio is shown to
    /// keys that may not see it, and they could work its risk out from the old totals.
    /// </summary>
    public static bool HoldsAllOf(this SnapshotStamp fit, SnapshotStamp? earlier) =>
        earlier is null || !earlier.Members.Except(fit.Members).Any();
}
