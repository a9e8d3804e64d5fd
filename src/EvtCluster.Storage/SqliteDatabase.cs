using System.Data.Common;
using System.Net;
using EvtCluster.Extremes;
using EvtCluster.Storage.Schema;
using Microsoft.Data.Sqlite;

namespace EvtCluster.Storage;

internal sealed class SqliteDatabase(string path, StoreLock storeLock) : Database
{
    private readonly string connectionString = new SqliteConnectionStringBuilder { DataSource = path }.ToString();

    // SQLite has one writer. Queueing here is far quicker than the driver's sleep and retry.
    private readonly SemaphoreSlim writer = new(1);

    public override string Location => path;

    public override bool IsShared => false;

    public static async Task<Database> OpenFileAsync(
        string location, StoreUse use, Action<string> waiting, CancellationToken cancellation)
    {
        if (string.IsNullOrWhiteSpace(location) || Directory.Exists(location))
        {
            throw new InputException(
                $"The store '{location}' is not a file. Give --store a file name, such as risk.db.");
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
            throw new InputException($"Cannot use '{path}' as a store: {fault.Message} Give --store another path.");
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

    protected override ValueTask CloseAsync()
    {
        // Closing the last connection folds the write-ahead log into the file.
        using var connection = new SqliteConnection(connectionString);
        SqliteConnection.ClearPool(connection);
        storeLock.Dispose();
        return ValueTask.CompletedTask;
    }

    internal override async ValueTask<DbConnection> ConnectAsync()
    {
        var connection = new SqliteConnection(connectionString);
        await connection.OpenAsync();
        return connection;
    }

    internal override async Task WriteAsync(Func<DbTransaction, Task> write)
    {
        await writer.WaitAsync().ConfigureAwait(false);
        try
        {
            await base.WriteAsync(write).ConfigureAwait(false);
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
                throw new InputException(
                    $"'{path}' is another program's database, and was left as it is. Give --store another path.");
            }

            await using var journal = connection.Command("PRAGMA journal_mode = WAL");
            await journal.ExecuteNonQueryAsync();
        }

        var queries = OrleansQueries.Reminders($"{OrleansQueries.DeleteReminder}; SELECT changes()");
        await WriteAsync(transaction => Migrations.ApplyAsync(transaction, "Sqlite", queries));
    }
}
