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
    private readonly RecentBooks books = new(mostBooks: 16, mostBytes: 256 << 20);

    public Task<Snapshot> LoadAsync(string portfolio, SnapshotStamp stamp) => recent.GetAsync(
        // A portfolio that is deleted and made again may repeat an id, at another time.
        $"{Snapshot.NameOf(portfolio, stamp.Id)} {stamp.FittedAt.UtcTicks}",
        async () => await FindAsync(portfolio, stamp.Id) ?? throw Names.NotFound("portfolio", portfolio));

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

    public void Dispose() => recent.Dispose();
}
