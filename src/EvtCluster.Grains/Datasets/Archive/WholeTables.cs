using EvtCluster.Contracts;
using EvtCluster.Grains.Silos;
using EvtCluster.Grains.Writes;
using EvtCluster.Storage.Documents;
using EvtCluster.Tables;

namespace EvtCluster.Grains.Datasets;

/// <summary>Reads the tables of release 0.1.0, each of which is one document, and cuts them into chunks.</summary>
internal static class WholeTables
{
    /// <summary>Null if the version is not stored in this way.</summary>
    public static async Task<Table?> ReplayAsync(DocumentStore store, string dataset, DatasetVersion version)
    {
        Table? table = null;
        for (var number = version.AppendedTo ?? version.Number; number <= version.Number; number++)
        {
            if (await ReadAsync(store, dataset, number, appendedTo: table) is not { } next)
            {
                return null;
            }

            table = next;
        }

        return table;
    }

    /// <summary>Commits a version at a time, and after a crash goes on where it stopped.</summary>
    public static async Task SplitAsync(DocumentStore store, Dataset dataset)
    {
        var history = await store.FindAsync(DocumentKinds.TableHistories, dataset.Name);
        if (dataset.Revision != Revisions.Original || history?.Value.Find(dataset.Newest) is not null)
        {
            return;
        }

        var (table, isComplete) = (default(Table), true);
        foreach (var version in dataset.Versions)
        {
            table = await ReadAsync(store, dataset.Name, version.Number, version.AppendedTo is null ? null : table);
            var chunks = await Computing.OnOwnThread(
                () => table?.Hash == version.Hash ? new TableChunks(table, history) : null);
            isComplete &= chunks is not null;
            if (chunks is null || history?.Value.Find(version) is not null)
            {
                continue;
            }

            var changes = new Changes();
            chunks.AddTo(changes, dataset.Name, version);
            // The originals go only once every version has been found whole in them.
            var isLast = isComplete && version == dataset.Newest;
            await store.CommitAsync(isLast ? changes.RemoveOwned(DocumentKinds.WholeTables, dataset.Name) : changes);
            history = await store.FindAsync(DocumentKinds.TableHistories, dataset.Name);
        }
    }

    private static async Task<Table?> ReadAsync(DocumentStore store, string dataset, int number, Table? appendedTo)
    {
        if (await store.FindAsync(DocumentKinds.WholeTables, $"{dataset}/{number}") is not { Value: var bytes })
        {
            return null;
        }

        return await Computing.OnOwnThread(
            () => appendedTo is null ? Table.FromBytes(bytes) : appendedTo.Append(Table.FromBytes(bytes)));
    }
}

/// <summary>The schema's second script asks for this, for every dataset of a store that it upgrades.</summary>
internal sealed class WholeTableSplitting(IGrainFactory grains) : IFollowUpHandler
{
    public string Kind => "split-tables";

    public int MostAtOnce => 1;

    public Task RunAsync(FollowUp work, CancellationToken cancellation) =>
        grains.GetGrain<IDatasetControl>(work.Subject).SplitWholeTablesAsync().WaitAsync(cancellation);
}
