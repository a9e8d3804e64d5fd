using EvtCluster.Contracts;
using EvtCluster.Grains.Datasets;
using EvtCluster.Grains.Silos;
using EvtCluster.Storage.Documents;
using EvtCluster.Tables;

namespace EvtCluster.Grains.Portfolios;

/// <summary>Reads stored snapshots, and the losses that a snapshot rests on.</summary>
internal sealed class Snapshots(DocumentStore store, TableArchive tables) : IDisposable
{
    private readonly RecentLoads<Snapshot> recent = new(capacity: 64);
    private readonly RecentLoads<Snapshot> recentWithoutModels = new(capacity: 2048);
    private readonly RecentBooks books = new(mostBooks: 16, mostBytes: 256 << 20);

    public Task<Snapshot> LoadAsync(string portfolio, SnapshotStamp stamp) => recent.GetAsync(
        KeyOf(portfolio, stamp),
        async () => await FindAsync(portfolio, stamp.Id) ?? throw Names.NotFound("portfolio", portfolio));

    /// <summary>The joint models are most of a snapshot, so without them a whole firm's can be kept.</summary>
    public Task<Snapshot> LoadWithoutModelsAsync(string portfolio, SnapshotStamp stamp) => recentWithoutModels.GetAsync(
        KeyOf(portfolio, stamp), async () => (await LoadAsync(portfolio, stamp)).WithoutModels());

    public async Task<Snapshot?> FindAsync(string portfolio, string fit) =>
        (await store.FindAsync(DocumentKinds.Snapshots, Snapshot.NameOf(portfolio, fit)))?.Value;

    public Task<PortfolioBook> BookAsync(Snapshot snapshot) =>
        books.GetAsync(snapshot.Stamp.Id, async () => (await TablesAsync(snapshot.Stamp)).BookOf(snapshot));

    public async Task<BookTables> TablesAsync(SnapshotStamp stamp)
    {
        Dictionary<string, MarketTable> loaded = [];
        foreach (var source in stamp.Sources)
        {
            var table = await tables.LoadAsync(source.Dataset, source.Data);
            loaded[source.Dataset] = new MarketTable(table, Uploads.KindOf(source.Data.Values));
        }

        return new BookTables(loaded);
    }

    public void Dispose()
    {
        recent.Dispose();
        recentWithoutModels.Dispose();
    }

    // A portfolio that is deleted and made again may repeat an id, at another time.
    private static string KeyOf(string portfolio, SnapshotStamp stamp) =>
        $"{Snapshot.NameOf(portfolio, stamp.Id)} {stamp.FittedAt.UtcTicks}";
}
