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
    private readonly RecentLoads<Table> recent = new(capacity: 8);

    public static string NameOf(string dataset, int version) => $"{dataset}/{version}";

    public Task<Table> LoadAsync(string dataset, DatasetVersion version) =>
        recent.GetAsync($"{NameOf(dataset, version.Number)} {version.Hash}", async () =>
    {
        Table? table = null;
        for (var number = version.AppendedTo ?? version.Number; number <= version.Number; number++)
        {
            var part = Table.FromBytes(
                (await store.FindAsync(DocumentKinds.Tables, NameOf(dataset, number)) ?? throw Gone()).Value);
            table = table?.Append(part) ?? part;
        }

        return table?.Hash == version.Hash ? table : throw Gone();

        RefusalException Gone() => new(
            Refusal.Conflict,
            $"Version {version.Number} of the dataset '{dataset}', which this fit used, was deleted. "
            + "Run it again on the present data.");
    });

    public void Dispose() => recent.Dispose();
}
