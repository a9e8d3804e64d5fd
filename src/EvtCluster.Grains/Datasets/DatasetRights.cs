using EvtCluster.Contracts;
using EvtCluster.Grains.Writes;

namespace EvtCluster.Grains.Datasets;

/// <summary>What a caller who is limited to some portfolios may do with a dataset.</summary>
internal static class DatasetRights
{
    public static bool MaySee(this WriteConditions caller, Dataset dataset) => caller.Portfolios is null
        || dataset.Portfolios.Any(caller.Covers)
        || dataset.Versions[0].CreatedBy == caller.By;

    /// <summary>Changing a dataset changes every portfolio on it.</summary>
    public static bool MayChange(this WriteConditions caller, Dataset dataset) =>
        caller.MaySee(dataset) && dataset.Portfolios.All(caller.Covers);
}
