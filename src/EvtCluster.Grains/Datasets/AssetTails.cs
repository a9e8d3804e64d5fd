using EvtCluster.Contracts;
using EvtCluster.Extremes.Margins;
using EvtCluster.Grains.Portfolios;
using EvtCluster.Grains.Silos;
using EvtCluster.Tables;

namespace EvtCluster.Grains.Datasets;

/// <summary>Fits both tails of an asset when they are first asked for.</summary>
internal sealed class AssetTails(TableArchive tables, Computing computing)
{
    private readonly Answers<AssetMargins> answers = new(capacity: 1024);

    public Task<AssetMargins> OfAsync(Dataset dataset, string asset, Asker asker)
    {
        var version = dataset.Newest;
        return answers.GetAsync($"{dataset.Name} {version.Hash} {version.Values} {asset}", asker, async shared =>
        {
            var table = await tables.LoadAsync(dataset.Name, version);
            return await computing.QueryAsync(shared, cancellation => Fit(table, version, asset, cancellation));
        });
    }

    private static AssetMargins Fit(Table table, DatasetVersion version, string asset, CancellationToken cancellation)
    {
        var (held, owed) = (Position(1), Position(-1));
        return new AssetMargins
        {
            Asset = held.Losses.Names[0],
            DataHash = version.Hash,
            LongPosition = BookRisk.Of(held, new RiskOptions(), cancellation),
            ShortPosition = BookRisk.Of(owed, new RiskOptions(), cancellation),
        };

        Book Position(double exposure) => Book.Of(
            table, Uploads.KindOf(version.Values), new Dictionary<string, double> { [asset] = exposure }, null);
    }
}
