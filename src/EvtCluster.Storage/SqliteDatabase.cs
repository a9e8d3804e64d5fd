using System.Data.Common;
using System.Net;
using EvtCluster.Storage.Documents;
using EvtCluster.Storage.Schema;
using Microsoft.Data.Sqlite;

namespace EvtCluster.Storage;

internal sealed class SqliteDatabase(string path, StoreLock storeLock) : Database
{
    // SQLITE_FULL, and the two ways in which a write that the system refuses is reported otherwise.
    private const int Full = 13;
    private const int WriteRefused = 778;
    private const int IndexCannotGrow = 4874;
    private const long LeastFreeBytes = 1 << 20;

    private readonly string connectionString = new SqliteConnectionStringBuilder { DataSource = path }.ToString();

    // SQLite has one writer. Queueing here is far quicker than the driver's sleep and retry.
    private readonly SemaphoreSlim writer = new(1);

    public override string Location => path;

    public override bool IsShared => false;

    // The one writer has the whole file to itself.
    internal override RowLocks RowLocks { get; } = new(AgainstRemoval: "", AgainstChange: "");

    public static async Task<Database> OpenFileAsync(
        string location, StoreUse use, Action<string> waiting, CancellationToken cancellation)
    {
        if (string.IsNullOrWhiteSpace(location) || Directory.Exists(location))
        {
            throw new UnusableStoreException(
                $"The store '{location}' is not a file. Give `store` a file name, such as risk.db.");
        }

        var file = new FileInfo(location);
        var path = (file.LinkTarget is null ? file : file.ResolveLinkTarget(returnFinalTarget: true)!).FullName;
        var database = new SqliteDatabase(path, await StoreLock.TakeAsync(path, use, waiting, cancellation));
        try
        {
            await database.MigrateAsync();
            return database;
        }
        catch (SqliteException fault)
        {
            await database.DisposeAsync();
            var remedy = database.IsOutOfSpace(fault) ? "Free some space on its disk." : "Give `store` another path.";
            throw new UnusableStoreException($"Cannot use '{path}' as a store: {fault.Message} {remedy}");
        }
        catch
        {
            await database.DisposeAsync();
            throw;
        }
    }

    public override void Wire(ISiloBuilder silo, IPEndPoint siloEndpoint) => silo
        .UseDevelopmentClustering(siloEndpoint)
        .UseAdoNetReminderService(options =>
        {
            // Orleans' name for SQLite, though the driver that it loads is Microsoft's.
            options.Invariant = "System.Data.SQLite";
            options.ConnectionString = connectionString;
        });

    internal override Task PingAsync() =>
        new DriveInfo(Path.GetDirectoryName(path)!).AvailableFreeSpace < LeastFreeBytes
            ? Task.FromException(new StoreFullException())
            : base.PingAsync();

    private protected override bool IsOutOfSpace(Exception fault) =>
        fault is SqliteException { SqliteExtendedErrorCode: Full or WriteRefused or IndexCannotGrow };

    private protected override ValueTask CloseAsync()
    {
        // Closing the last connection folds the write-ahead log into the file.
        using var connection = new SqliteConnection(connectionString);
        SqliteConnection.ClearPool(connection);
        storeLock.Dispose();
        return ValueTask.CompletedTask;
    }

    private protected override async ValueTask<DbConnection> ConnectAsync()
    {
        var connection = new SqliteConnection(connectionString);
        await connection.OpenAsync();
        return connection;
    }

    private protected override async Task TransactAsync(Func<DbTransaction, Task> write)
    {
        await writer.WaitAsync();
        try
        {
            await base.TransactAsync(write);
        }
        catch (SqliteException fault) when (IsOutOfSpace(fault))
        {
            // The log keeps the size to which the failed write grew it, and would go on filling the disk.
            await using var connection = await ConnectAsync();
            await using var shrink = connection.Command("PRAGMA wal_checkpoint(TRUNCATE)");
            await shrink.ExecuteNonQueryAsync();
            throw;
        }
        finally
        {
            writer.Release();
        }
    }

    private async Task MigrateAsync()
    {
        await using (var connection = await ConnectAsync())
        {
            await using var foreign = connection.Command(
                "SELECT count(*) > 0 AND NOT max(name = 'evt_schema') FROM sqlite_master");
            if (await foreign.ExecuteScalarAsync() is 1L)
            {
                throw new UnusableStoreException(
                    $"'{path}' is another program's database, and was left as it is. Give `store` another path.");
            }

            await using var journal = connection.Command("PRAGMA journal_mode = WAL");
            await journal.ExecuteNonQueryAsync();
        }

        var queries = OrleansQueries.Reminders($"{OrleansQueries.DeleteReminder}; SELECT changes()");
        await TransactAsync(transaction => Migrations.ApplyAsync(transaction, "Sqlite", queries));
    }
}
