using EvtCluster.Grains.Writes;
using EvtCluster.Storage.Documents;

namespace EvtCluster.Grains.Datasets;

/// <summary>Frees the tables of deleted datasets, but for those on which a stored fit rests.</summary>
internal sealed class DeletedTables(TableExpiry expiry) : IFollowUpHandler
{
    private const string Name = "free-deleted-tables";

    public string Kind => Name;

    /// <summary>Belongs in the transaction that deletes the dataset.</summary>
    public static void Release(Changes changes, string dataset, Stored<TableHistory>? history)
    {
        if (history is not null)
        {
            changes.Replace(DocumentKinds.TableHistories, dataset, history.Value.AfterDeletion(), history.Revision);
        }

        // One search of the fits serves any number of deletions.
        changes.RemoveOwned(DocumentKinds.WholeTables, dataset).FollowUp(Name, "all");
    }

    public Task RunAsync(FollowUp work, CancellationToken cancellation) =>
        expiry.RunAsync(replacedBefore: null, cancellation);
}
