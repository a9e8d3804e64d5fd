using System.Data.Common;

namespace EvtCluster.Storage;

/// <summary>An open, migrated store: a SQLite file for one process, or a PostgreSQL database for a cluster.</summary>
public abstract class Database : IAsyncDisposable
{
    /// <summary>Where the store is, without any password.</summary>
    public abstract string Location { get; }

    /// <summary>Whether several silos can use it at once.</summary>
    public abstract bool IsShared { get; }

    /// <param name="location">A file path or a <c>postgres://</c> URL.</param>
    /// <param name="use">What the store is opened for, which decides what happens when another process has it.</param>
    /// <param name="waiting">Told why, when opening has to wait.</param>
    public static async Task<Database> OpenAsync(
        string location, StoreUse use, Action<string> waiting, CancellationToken cancellation) =>
        location.Contains("://", StringComparison.Ordinal)
            ? await PostgresDatabase.OpenAsync(location, waiting, cancellation)
            : await SqliteDatabase.OpenFileAsync(location, use, waiting, cancellation);

    /// <summary>Points the silo's membership and reminders at this store.</summary>
    public abstract void Wire(ISiloBuilder silo, System.Net.IPEndPoint siloEndpoint);

    public async ValueTask DisposeAsync()
    {
        await CloseAsync();
        GC.SuppressFinalize(this);
    }

    protected abstract ValueTask CloseAsync();

    internal abstract ValueTask<DbConnection> ConnectAsync();

    // Task.Run keeps SQLite's blocking calls, and the parsing of rows, off the grain scheduler.
    internal Task<T> ReadAsync<T>(Func<DbConnection, Task<T>> read) => Task.Run(async () =>
    {
        await using var connection = await ConnectAsync();
        return await read(connection);
    });

    internal virtual Task WriteAsync(Func<DbTransaction, Task> write) => Task.Run(async () =>
    {
        await using var connection = await ConnectAsync();
        await using var transaction = await connection.BeginTransactionAsync();
        await write(transaction);
        await transaction.CommitAsync();
    });
}

public enum StoreUse
{
    /// <summary>One report, which ends by itself, so that another process may wait for it.</summary>
    Report,

    /// <summary>A service, which holds the store until it is stopped.</summary>
    Service,
}
