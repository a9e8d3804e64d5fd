using System.Data.Common;
using System.Net;
using System.Net.Sockets;
using System.Security.Authentication;
using System.Security.Cryptography;
using EvtCluster.Storage.Documents;
using EvtCluster.Storage.Schema;
using Npgsql;

namespace EvtCluster.Storage;

internal sealed class PostgresDatabase(NpgsqlConnectionStringBuilder settings) : Database
{
    private const string Invariant = "Npgsql";

    // Any number serves that no other program on the database locks; this one spells "evt".
    private const long MigrationLock = 0x657674;
    private const int StartUpTries = 30;
    private const int DeadlockTries = 5;

    // A silo that freezes in a transaction would otherwise hold its rows against the others for as long as it lives.
    private const string LimitIdling = "SET LOCAL idle_in_transaction_session_timeout = '15s'";

    // Status 6 is Orleans' Dead, and a living silo renews last_seen every 5 s.
    private const string CountLivingSilos =
        "SELECT count(*) FROM silos WHERE status <> 6 AND last_seen > clock_timestamp() - interval '20 s'";

    private readonly NpgsqlDataSource source = NpgsqlDataSource.Create(settings);

    public override string Location => PostgresUrl.WithoutLogin(settings);

    public override bool IsShared => true;

    internal override RowLocks RowLocks { get; } = new(AgainstRemoval: "FOR KEY SHARE", AgainstChange: "FOR SHARE");

    private protected override string RowIfWritable =>
        "SELECT 1 WHERE current_setting('transaction_read_only') = 'off'";

    public static async Task<Database> OpenAsync(string url, Action<string> waiting, CancellationToken cancellation)
    {
        var database = new PostgresDatabase(PostgresUrl.Parse(url, Environment.GetEnvironmentVariable));
        try
        {
            await database.MigrateWhenUpAsync(waiting, cancellation);
            return database;
        }
        catch
        {
            await database.DisposeAsync();
            throw;
        }
    }

    public override void Wire(ISiloBuilder silo, IPEndPoint siloEndpoint) => silo
        .UseAdoNetClustering(options => (options.Invariant, options.DataSource) = (Invariant, source))
        .UseAdoNetReminderService(options => (options.Invariant, options.DataSource) = (Invariant, source));

    private protected override ValueTask CloseAsync() => source.DisposeAsync();

    private protected override async ValueTask<DbConnection> ConnectAsync() => await source.OpenConnectionAsync();

    private protected override bool IsOutOfSpace(Exception fault) =>
        fault is PostgresException { SqlState: PostgresErrorCodes.DiskFull };

    private protected override Task TransactAsync(Func<DbTransaction, Task> write) =>
        PastDeadlocksAsync(() => base.TransactAsync(async transaction =>
        {
            await transaction.ExecuteAsync(LimitIdling);
            await write(transaction);
        }));

    // A batch is atomic by itself, which spares most cells two round trips of three.
    private protected override Task TransactAsync(IEnumerable<Statement> statements) =>
        SqlCommands.Batches(statements).Take(2).ToList() is not [var only]
            ? base.TransactAsync(statements)
            : PastDeadlocksAsync(async () =>
            {
                await using var connection = await ConnectAsync();
                await connection.ExecuteAsync(only);
            });

    private static async Task PastDeadlocksAsync(Func<Task> transact)
    {
        for (var tries = 1; ; tries++)
        {
            try
            {
                await transact();
                return;
            }
            catch (PostgresException fault) when (fault.SqlState == PostgresErrorCodes.DeadlockDetected
                && tries < DeadlockTries)
            {
                // Two writes each required what the other changes. This one was undone, and starts again.
            }
        }
    }

    private static async Task MigrateAsync(DbTransaction transaction)
    {
        var deleteOne = $"WITH gone AS ({OrleansQueries.DeleteReminder} RETURNING 1) SELECT EXISTS (SELECT FROM gone)";
        var queries = OrleansQueries.Reminders(deleteOne).Concat(OrleansQueries.Membership());
        await transaction.ExecuteAsync("SELECT pg_advisory_xact_lock(@p0)", MigrationLock);
        await Migrations.ApplyAsync(transaction, "Postgres", queries, beforeUpgrade: async () =>
        {
            await using var count = transaction.Command(CountLivingSilos);
            if (await count.ExecuteScalarAsync() is long living and > 0)
            {
                throw new OlderSilosException(living);
            }
        });
    }

    // A database that starts beside its silos may not be listening yet, or may still be a standby.
    private static bool MayPass(Exception fault) => fault is OlderSilosException
        or PostgresException { SqlState: PostgresErrorCodes.ReadOnlySqlTransaction }
        or NpgsqlException { IsTransient: true, InnerException: not FileNotFoundException }
        or NpgsqlException { InnerException: AggregateException };

    private async Task MigrateWhenUpAsync(Action<string> waiting, CancellationToken cancellation)
    {
        for (var tries = 1; ; tries++)
        {
            try
            {
                await TransactAsync(MigrateAsync);
                return;
            }
            catch (Exception fault) when (MayPass(fault) && tries < StartUpTries)
            {
                if (tries == 1)
                {
                    waiting($"Waiting for {Location}: {fault.Message}");
                }

                await Task.Delay(TimeSpan.FromSeconds(1), cancellation);
            }
            catch (Exception fault) when (RemedyFor(fault) is { } remedy)
            {
                throw new UnusableStoreException($"Cannot use {Location}: {fault.Message.TrimEnd('.')}. {remedy}");
            }
        }
    }

    private string? RemedyFor(Exception fault) => fault switch
    {
        OlderSilosException => "The store was left as it is.",
        { InnerException: AuthenticationException } =>
            "The server's certificate was not accepted. Check the URL's sslrootcert, sslmode and host.",
        IOException or CryptographicException or { InnerException: FileNotFoundException or CryptographicException } =>
            "Check the files that the URL names as sslrootcert, sslcert and sslkey.",
        _ when IsOutOfSpace(fault) => "Its disk is full: free some space.",
        NpgsqlException or SocketException =>
            "Check that the server runs and takes writes, the database exists and `store` has its login.",
        _ => null,
    };

    /// <summary>Silos of an earlier release would misread what this one writes.</summary>
    private sealed class OlderSilosException(long count) : Exception(
        $"{count} silo(s) of an earlier release are running on it, and this upgrade needs a stop. "
        + "Stop them all first.");
}
