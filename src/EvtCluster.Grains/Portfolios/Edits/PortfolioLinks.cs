using EvtCluster.Contracts;
using EvtCluster.Grains.Datasets;
using EvtCluster.Grains.Writes;

namespace EvtCluster.Grains.Portfolios;

/// <summary>
/// Ties a portfolio to its data, which then refits it after each change and cannot be deleted. A tie is made before
/// the data is read, so that no change can fall between the two, and is undone if the write does not use it.
/// </summary>
internal sealed class PortfolioLinks(IGrainFactory grains, TimeProvider clock, PortfolioDocument document)
{
    private readonly HashSet<string> datasetsInHand = [];

    /// <summary>Drafts the snapshot of a definition on the newest data, and keeps that data for the write.</summary>
    /// <param name="caller">Null for a refit, which is nobody's change.</param>
    public async Task WithDraftAsync(
        PortfolioDefinition definition, WriteConditions? caller, Func<Snapshot, Task> write)
    {
        datasetsInHand.UnionWith(DatasetsOf(await document.FindAsync()));
        try
        {
            datasetsInHand.Add(definition.Dataset);
            var dataset = await grains.GetGrain<IDatasetControl>(definition.Dataset).AttachAsync(document.Name, caller);
            await write(Snapshot.Draft(definition, dataset.Newest, clock.GetUtcNow()));
        }
        finally
        {
            string[] tied = [.. datasetsInHand];
            datasetsInHand.Clear();
            await ReleaseAsync(tied);
        }
    }

    /// <summary>Whether the fit is of the newest data.</summary>
    public async Task<bool> IsCurrentAsync(PortfolioState portfolio) =>
        (await grains.GetGrain<IDatasetGrain>(portfolio.Snapshot.Dataset).GetAsync()).Newest.Number
        == portfolio.Snapshot.Data.Number;

    public async Task<bool> UsesAsync(string dataset) =>
        datasetsInHand.Contains(dataset) || DatasetsOf(await document.FindAsync()).Contains(dataset);

    /// <summary>Undoes those of the ties that the stored portfolio does not need.</summary>
    public async Task ReleaseAsync(IEnumerable<string> datasets)
    {
        foreach (var dataset in datasets.Except(DatasetsOf(await document.FindAsync())))
        {
            await grains.GetGrain<IDatasetControl>(dataset).DetachAsync(document.Name);
        }
    }

    public static string[] DatasetsOf(PortfolioState? portfolio) =>
        portfolio is null ? [] : [portfolio.Definition.Dataset];
}
