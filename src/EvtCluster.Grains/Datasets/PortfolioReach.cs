using EvtCluster.Contracts;
using EvtCluster.Storage.Documents;

namespace EvtCluster.Grains.Datasets;

/// <summary>Finds which of a dataset's portfolios use some of its assets, without waking them.</summary>
internal static class PortfolioReach
{
    /// <summary>Those that use the most come first.</summary>
    public static async Task<TouchedPortfolio[]> OfAsync(DocumentStore store, Dataset dataset, string[] assets)
    {
        List<TouchedPortfolio> touched = [];
        await foreach (var portfolio in store.ScanAsync(DocumentKinds.Portfolios, new() { Names = dataset.Portfolios }))
        {
            var definition = portfolio.Value.Definition;
            touched.Add(new(portfolio.Name, Array.FindAll(assets, asset => Uses(definition, asset))));
        }

        return [.. touched.OrderByDescending(portfolio => portfolio.Assets.Length)];
    }

    private static bool Uses(PortfolioDefinition definition, string asset) =>
        (definition.Positions?.Keys.ToArray() ?? [definition.Column ?? asset])
            .Contains(asset, StringComparer.OrdinalIgnoreCase);
}
