using System.Data.Common;

namespace EvtCluster.Grains.Silos;

internal static class Outages
{
    /// <summary>Whether the work is blameless: the store or a silo was away, or the work was stopped.</summary>
    public static bool Explain(Exception fault) =>
        fault is DbException or OrleansException or TimeoutException or OperationCanceledException;
}
