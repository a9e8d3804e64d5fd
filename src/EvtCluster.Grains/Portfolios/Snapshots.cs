using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Extremes.Dependence;
using EvtCluster.Grains.Datasets;
using EvtCluster.Grains.Silos;
using EvtCluster.Storage.Documents;
using EvtCluster.Tables;

namespace EvtCluster.Grains.Portfolios;

/// <summary>Fits snapshots, and reads stored ones with the losses that they rest on.</summary>
internal sealed class Snapshots(DocumentStore store, TableArchive tables, Computing computing, ClusterSettings settings)
    : IDisposable
{
    private readonly RecentLoads<Snapshot> recent = new(capacity: 64);
    private readonly RecentLoads<Book> books = new(capacity: 16);

    public Task<Snapshot> LoadAsync(string portfolio, SnapshotStamp stamp) => recent.GetAsync(
        // A portfolio that is deleted and made again may repeat an id, at another time.
        $"{Snapshot.NameOf(portfolio, stamp.Id)} {stamp.FittedAt.UtcTicks}",
        async () => (await store.FindAsync(DocumentKinds.Snapshots, Snapshot.NameOf(portfolio, stamp.Id)))?.Value
            ?? throw Names.NotFound("portfolio", portfolio));

    public Task<Book> BookAsync(Snapshot snapshot) => books.GetAsync(snapshot.Stamp.Id, async () =>
    {
        var book = await BookAsync(snapshot.Stamp, snapshot.Definition.Positions, snapshot.Definition.Column);
        return book with { Warnings = [.. snapshot.Definition.Remarks ?? [], .. book.Warnings] };
    });

    public async Task<Book> BookAsync(
        SnapshotStamp stamp, IReadOnlyDictionary<string, double>? positions, string? column)
    {
        var table = await tables.LoadAsync(stamp.Dataset, stamp.Data);
        return await Task.Run(() => Book.Of(table, Uploads.KindOf(stamp.Data.Values), positions, column));
    }

    /// <summary>
    /// The stored snapshot if these inputs were fitted before, else a new one that is not stored yet.
    /// </summary>
    public async Task<Snapshot> FitAsync(string portfolio, PortfolioDefinition definition, DatasetVersion data)
    {
        definition = definition with
        {
            Risk = definition.Risk ?? BookRisk.Default,
            Joint = definition.Joint ?? new JointFitOptions(),
            Limits = null,
        };
        var id = Names.IdOf(definition, data.Number, data.Hash, data.Values, ProductVersion.Text);
        if (await store.FindAsync(DocumentKinds.Snapshots, Snapshot.NameOf(portfolio, id)) is { } stored)
        {
            return stored.Value;
        }

        var stamp = new SnapshotStamp
        {
            Id = id,
            Dataset = definition.Dataset,
            Data = data,
            Version = ProductVersion.Text,
            FittedAt = settings.Clock.GetUtcNow(),
            Unit = definition.Unit,
        };
        var snapshot = new Snapshot(stamp, definition, null, null);
        var book = await BookAsync(snapshot);
        return await computing.FitAsync(() =>
        {
            try
            {
                return snapshot with
                {
                    Joint = JointFitter.Fit(book.Losses, definition.Joint, settings.Networks, CancellationToken.None),
                };
            }
            catch (InputException refusal) when (definition.Joint is { Block: null, NeedsNetworks: false })
            {
                // The book's own VaR and ES need no joint model, so only one that was asked for by its options is a
                // reason to refuse.
                return snapshot with { JointFailure = refusal.Message };
            }
        });
    }

    public void Dispose()
    {
        recent.Dispose();
        books.Dispose();
    }
}
