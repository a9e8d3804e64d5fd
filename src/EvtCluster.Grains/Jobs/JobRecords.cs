using EvtCluster.Storage.Documents;

namespace EvtCluster.Grains.Jobs;

/// <summary>What one job has stored.</summary>
/// <param name="known">Its cells, where they are in memory already.</param>
internal sealed class JobRecords(DocumentStore store, string job, IReadOnlyList<JobCell>? known = null)
{
    /// <summary>Those that have ended, in order.</summary>
    public async Task<IReadOnlyList<JobCell>> CellsAsync() => known
        ?? [.. (await store.ListAsync(DocumentKinds.Cells, new Selection { Owners = [job] }))
            .Select(stored => stored.Value)
            .OrderBy(cell => cell.Index)];

    public async Task<T?> VerdictAsync<T>(string name)
        where T : class =>
        await store.FindAsync(DocumentKinds.Verdicts, job) is { } stored ? NamedJson.Read<T>(stored.Value, name) : null;
}
