using EvtCluster.Contracts;
using EvtCluster.Storage.Documents;

namespace EvtCluster.Grains.Datasets;

/// <summary>Drops those of one dataset's stored tables that are old or deleted, and that nothing needs.</summary>
/// <param name="HistoryRevision">
/// As it was before the needs were gathered. After a later write they may be incomplete, so nothing is dropped.
/// </param>
/// <param name="ReplacedBefore">Versions that a newer one replaced before then are old; null spares them all.</param>
[GenerateSerializer, Immutable, Alias("evt.version-expiry")]
internal sealed record VersionExpiry(
    [property: Id(0)] long HistoryRevision,
    [property: Id(1)] HashSet<VersionKey> Needed,
    [property: Id(2)] DateTimeOffset? ReplacedBefore)
{
    /// <returns>How many tables were dropped.</returns>
    public async Task<int> ApplyAsync(DocumentStore store, string name, OwnDocument<Dataset> document)
    {
        var stored = await store.FindAsync(DocumentKinds.TableHistories, name);
        if (stored?.Revision != HistoryRevision)
        {
            return 0;
        }

        var versions = (await document.CurrentAsync())?.Versions ?? [];
        var expired = versions.Zip(versions.Skip(1))
            .Where(pair => pair.Second.CreatedAt < ReplacedBefore)
            .Select(pair => VersionKey.Of(pair.First))
            .Except(Needed)
            .ToHashSet();
        var kept = stored.Value.Keeping(
            table => table.IsDeleted ? Needed.Contains(table.Version) : !expired.Contains(table.Version));
        var dropped = stored.Value.Tables.Length - kept.Tables.Length;
        if (dropped > 0 && versions is [])
        {
            await store.CommitAsync(Drop(new Changes(), name, stored, kept));
        }
        else if (dropped > 0)
        {
            await document.UpdateAsync((dataset, changes) =>
            {
                Drop(changes, name, stored, kept);
                return dataset! with { Versions = Array.ConvertAll(dataset.Versions, Marked) };
            });
        }

        return dropped;

        DatasetVersion Marked(DatasetVersion version) =>
            expired.Contains(VersionKey.Of(version)) ? version with { IsExpired = true, Warnings = [] } : version;
    }

    // A history that is left empty stays, so that its revisions go on rising if the name is used again.
    private static Changes Drop(Changes changes, string name, Stored<TableHistory> stored, TableHistory kept)
    {
        changes.Replace(DocumentKinds.TableHistories, name, kept, stored.Revision);
        foreach (var chunk in stored.Value.Chunks.Except(kept.Chunks))
        {
            changes.Remove(DocumentKinds.Chunks, TableChunks.NameOf(name, chunk));
        }

        return changes;
    }
}
