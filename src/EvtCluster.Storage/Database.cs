using System.Data.Common;
using System.Net;
using System.Net.Sockets;
using EvtCluster.Storage.Documents;

namespace EvtCluster.Storage;

/// <summary>An open, migrated store: a SQLite file for one process, or a PostgreSQL database for a cluster.</summary>
public abstract class Database : IAsyncDisposable
{
    private readonly RoomCheck room;

    private protected Database() => room = new RoomCheck(this);

    /// <summary>Where the store is, without any password.</summary>
    public abstract string Location { get; }

    /// <summary>Whether several silos can use it at once.</summary>
    public abstract bool IsShared { get; }

    internal abstract RowLocks RowLocks { get; }

    /// <summary>A query that has no row on a server that is only a standby.</summary>
    private protected virtual string RowIfWritable => "SELECT 1";

    /// <param name="location">A file path or a <c>postgres://</c> URL.</param>
    /// <param name="use">What the store is opened for, which decides what happens when another process has it.</param>
    /// <param name="waiting">Told why, when opening has to wait.</param>
    /// <exception cref="UnusableStoreException">
    /// The store cannot be reached, or is not one for this release.
    /// </exception>
    public static async Task<Database> OpenAsync(
        string location, StoreUse use, Action<string> waiting, CancellationToken cancellation) =>
        location.Contains("://", StringComparison.Ordinal)
            ? await PostgresDatabase.OpenAsync(location, waiting, cancellation)
            : await SqliteDatabase.OpenFileAsync(location, use, waiting, cancellation);

    /// <summary>Points the silo's membership and reminders at this store.</summary>
    public abstract void Wire(ISiloBuilder silo, IPEndPoint siloEndpoint);

    public async ValueTask DisposeAsync()
    {
        await CloseAsync();
        GC.SuppressFinalize(this);
    }

    internal Task<T> ReadAsync<T>(Func<DbConnection, Task<T>> read) => OffSchedulerAsync(async () =>
    {
        await using var connection = await ConnectAsync();
        return await read(connection);
    });

    /// <param name="write">It may run more than once.</param>
    internal Task WriteAsync(Func<DbTransaction, Task> write) => OffSchedulerAsync(async () =>
    {
        await TransactAsync(write);
        return true;
    });

    /// <param name="statements">None of them may have a check of its outcome.</param>
    internal Task WriteAsync(IEnumerable<Statement> statements) => OffSchedulerAsync(async () =>
    {
        await TransactAsync(statements);
        return true;
    });

    internal virtual async Task PingAsync()
    {
        var takesWrites = await ReadAsync(async connection =>
        {
            await using var command = connection.Command(RowIfWritable);
            return await command.ExecuteScalarAsync() is not null;
        });
        if (!takesWrites)
        {
            throw new StoreUnavailableException("The store takes no writes.");
        }

        await room.RequireAsync();
    }

    private protected abstract ValueTask CloseAsync();

    private protected abstract ValueTask<DbConnection> ConnectAsync();

    private protected abstract bool IsOutOfSpace(Exception fault);

    private protected virtual async Task TransactAsync(Func<DbTransaction, Task> write)
    {
        await using var connection = await ConnectAsync();
        await using var transaction = await connection.BeginTransactionAsync();
        await write(transaction);
        await transaction.CommitAsync();
    }

    private protected virtual Task TransactAsync(IEnumerable<Statement> statements) =>
        TransactAsync(transaction => transaction.ExecuteAsync(statements));

    // Keeps SQLite's blocking calls, and the parsing of rows, off the grain scheduler.
    private Task<T> OffSchedulerAsync<T>(Func<Task<T>> use) => Task.Run(async () =>
    {
        try
        {
            return await use();
        }
        catch (DbException fault) when (IsOutOfSpace(fault))
        {
            room.NoteFull();
            throw new StoreFullException();
        }
        catch (Exception fault) when (fault is DbException or SocketException or TimeoutException)
        {
            throw new StoreUnavailableException($"The store does not answer: {fault.Message}");
        }
    });
}

public enum StoreUse
{
    /// <summary>One report, which ends by itself, so that another process may wait for it.</summary>
    Report,

    /// <summary>A service, which holds the store until it is stopped.</summary>
    Service,
}
