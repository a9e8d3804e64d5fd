using EvtCluster.Contracts;
using EvtCluster.Storage.Documents;

namespace EvtCluster.Grains.Datasets;

/// <summary>Finds the versions on which stored fits rest, and has each dataset drop the others that are due.</summary>
internal sealed class TableExpiry(DocumentStore store, IGrainFactory grains)
{
    /// <param name="replacedBefore">Null frees only the tables of deleted datasets.</param>
    /// <returns>How many versions were dropped.</returns>
    public async Task<int> RunAsync(DateTimeOffset? replacedBefore, CancellationToken cancellation)
    {
        var selection = new Selection { Tag = replacedBefore is null ? TableHistory.DeletedTag : null };
        var histories = await store.ScanAsync(DocumentKinds.TableHistories, selection)
            .Select(history => (history.Name, history.Revision))
            .ToListAsync(cancellation);
        var needed = histories.ToDictionary(history => history.Name, _ => new HashSet<VersionKey>());
        await foreach (var fit in store.ScanAsync(StoredFit.Documents).WithCancellation(cancellation))
        {
            foreach (var source in fit.Value.Stamp.Sources)
            {
                needed.GetValueOrDefault(source.Dataset)?.Add(VersionKey.Of(source.Data));
            }
        }

        var dropped = 0;
        foreach (var (name, revision) in histories)
        {
            dropped += await grains.GetGrain<IDatasetControl>(name)
                .ExpireAsync(new(revision, needed[name], replacedBefore));
        }

        return dropped;
    }
}

/// <summary>A stored snapshot without its models, which expiry has no need to build.</summary>
internal sealed record StoredFit(SnapshotStamp Stamp)
{
    public static DocumentKind<StoredFit> Documents { get; } =
        new(DocumentKinds.Snapshots.Name, Format: DocumentKinds.Snapshots.Format);
}
