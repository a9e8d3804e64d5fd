using EvtCluster.Extremes;
using EvtCluster.Storage;
using EvtCluster.Storage.Documents;

namespace EvtCluster.Cluster.Tests;

public enum StoreEngine
{
    Sqlite,
    Postgres,
}

/// <summary>A store of each engine, with no silo, for a class of tests that each use names of their own.</summary>
public sealed class BothStores : IAsyncDisposable
{
    private readonly ScratchFolder folder = new();
    private readonly Lazy<PostgresServer> postgres = new();
    private readonly Dictionary<StoreEngine, Database> open = [];

    internal PostgresServer Postgres => postgres.Value;

    public async Task<DocumentStore> OfAsync(StoreEngine engine)
    {
        if (!open.TryGetValue(engine, out var database))
        {
            var location = engine == StoreEngine.Sqlite ? folder.File("store.db") : Postgres.Url;
            open[engine] = database = await Database.OpenAsync(location, StoreUse.Service, _ => { }, default);
        }

        return new DocumentStore(database, EvtJson.Options);
    }

    public async ValueTask DisposeAsync()
    {
        foreach (var database in open.Values)
        {
            await database.DisposeAsync();
        }

        folder.Dispose();
        if (postgres.IsValueCreated)
        {
            Postgres.Dispose();
        }
    }
}
