using EvtCluster.Contracts;
using EvtCluster.Grains.Silos;
using EvtCluster.Storage.Documents;
using EvtCluster.Tables;

namespace EvtCluster.Grains.Datasets;

/// <summary>
/// Reads dataset versions straight from the store: they never change, and are too large to send with each cell.
/// </summary>
internal sealed class TableArchive(DocumentStore store) : IDisposable
{
    private const int ChunksInQuery = 16;

    private readonly RecentLoads<Table> small = new(capacity: 16);
    private readonly RecentLoads<Table> large = new(capacity: 2);

    /// <summary>It succeeds for as long as a fit names the version, even if the dataset has been deleted.</summary>
    public Task<Table> LoadAsync(string dataset, DatasetVersion version) =>
        RecentAsync(dataset, version, () => ReadAsync(dataset, version));

    /// <summary>Spares the refits and the next append from reading what has just been stored.</summary>
    public void Remember(string dataset, DatasetVersion version, Table table) =>
        _ = RecentAsync(dataset, version, () => Task.FromResult(table));

    public void Dispose()
    {
        small.Dispose();
        large.Dispose();
    }

    private Task<Table> RecentAsync(string dataset, DatasetVersion version, Func<Task<Table>> load) =>
        ((long)version.Rows * version.AssetCount > UploadReader.MostSmallValues ? large : small)
            .GetAsync($"{dataset}/{version.Number} {version.Hash} {version.CreatedAt.UtcTicks}", load);

    private async Task<Table> ReadAsync(string dataset, DatasetVersion version)
    {
        // A whole table can be cut into chunks between the first two looks.
        var table = await FromChunksAsync(dataset, version)
            ?? await WholeTables.ReplayAsync(store, dataset, version)
            ?? await FromChunksAsync(dataset, version);
        return table?.Hash == version.Hash ? table : throw new RefusalException(
            Refusal.Conflict,
            $"Version {version.Number} of the dataset '{dataset}' has expired or was deleted. Use the present data.");
    }

    private async Task<Table?> FromChunksAsync(string dataset, DatasetVersion version)
    {
        var history = (await store.FindAsync(DocumentKinds.TableHistories, dataset))?.Value;
        if (history?.Find(version) is not { } stored)
        {
            return null;
        }

        var chunks = history.BlocksAt(stored.Sequence).Select(block => block.Chunk).Prepend(stored.Heading);
        string[] names = [.. chunks.Select(chunk => TableChunks.NameOf(dataset, chunk))];
        Dictionary<string, byte[]> found = [];
        foreach (var batch in names.Distinct().Chunk(ChunksInQuery))
        {
            (await store.ListAsync(DocumentKinds.Chunks, new() { Names = batch }))
                .ForEach(chunk => found.Add(chunk.Name, chunk.Value));
        }

        return names.All(found.ContainsKey)
            ? TableChunks.Join(found[names[0]], Array.ConvertAll(names[1..], name => found[name]))
            : null;
    }
}
