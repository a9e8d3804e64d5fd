using EvtCluster.Contracts;
using EvtCluster.Grains.Portfolios;
using EvtCluster.Grains.Writes;
using EvtCluster.Storage.Documents;
using EvtCluster.Tables;

namespace EvtCluster.Grains.Datasets;

/// <summary>Finds the portfolios that follow a dataset and which of its assets they use, without waking them.</summary>
internal static class PortfolioReach
{
    /// <summary>Those that use the most of the changed assets come first.</summary>
    /// <param name="caller">Is told of no roll-up that they may not see.</param>
    public static async Task<TouchedPortfolio[]> OfAsync(
        DocumentStore store, Dataset dataset, string[] changed, WriteConditions caller)
    {
        var assets = new NameIndex(dataset.Assets);
        List<TouchedPortfolio> touched = [];
        await foreach (var stored in store.ScanAsync(DocumentKinds.Portfolios, new() { Names = dataset.Portfolios }))
        {
            var book = stored.Value.Definition;
            var held = book.MarketDatasets().Contains(dataset.Name) ? HeldBy(book, assets) : [];
            held.UnionWith(book.Fx == dataset.Name ? RatesOf(book, dataset.Assets) : []);
            var used = Array.FindAll(changed, held.Contains);
            touched.AddRange(stored.Value.RollUps.Prepend(stored.Name).Where(caller.Covers)
                .Select(name => new TouchedPortfolio(name, used)));
        }

        return
        [
            .. touched.GroupBy(portfolio => portfolio.Name, portfolio => portfolio.Assets)
                .Select(parts => new TouchedPortfolio(parts.Key, [.. parts.SelectMany(used => used).Distinct()]))
                .OrderByDescending(portfolio => portfolio.Assets.Length),
        ];
    }

    private static HashSet<string> HeldBy(PortfolioDefinition book, NameIndex assets)
    {
        var names = book.HeldLines()?.SelectMany(line => new[] { line.Asset, line.Proxy })
            ?? (book.Column is null ? assets.Names : [book.Column]);
        return [.. names.OfType<string>().Select(assets.TryFind).OfType<int>().Select(place => assets.Names[place])];
    }

    private static IEnumerable<string> RatesOf(PortfolioDefinition book, string[] rates)
    {
        string[] foreign = [.. (book.HeldLines() ?? []).Select(line => line.Currency).OfType<string>().Distinct()
            .Where(currency => !Quotes(currency, book.Base))];
        // The base's own rates count where a currency has none against it, and is converted through a third.
        var isCrossed = foreign.Any(
            currency => !rates.Any(rate => Quotes(rate, currency) && Quotes(rate + book.FxPer, book.Base)));
        return rates.Where(
            rate => foreign.Any(currency => Quotes(rate, currency)) || (isCrossed && Quotes(rate, book.Base)));

        static bool Quotes(string rate, string? currency) =>
            currency is not null && rate.Contains(currency, StringComparison.OrdinalIgnoreCase);
    }
}
