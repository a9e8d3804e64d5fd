using System.Data.Common;
using System.Net;
using EvtCluster.Extremes;
using EvtCluster.Storage.Schema;
using Npgsql;

namespace EvtCluster.Storage;

internal sealed class PostgresDatabase(NpgsqlConnectionStringBuilder settings) : Database
{
    private const string Invariant = "Npgsql";

    // Any number serves that no other program on the database locks; this one spells "evt".
    private const long MigrationLock = 0x657674;
    private const int StartUpTries = 30;

    private readonly NpgsqlDataSource source = NpgsqlDataSource.Create(settings);

    public override string Location => $"postgres://{settings.Host}:{settings.Port}/{settings.Database}";

    public override bool IsShared => true;

    public static async Task<Database> OpenAsync(string url, Action<string> waiting, CancellationToken cancellation)
    {
        var database = new PostgresDatabase(PostgresUrl.Parse(url));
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

    protected override ValueTask CloseAsync() => source.DisposeAsync();

    internal override async ValueTask<DbConnection> ConnectAsync() => await source.OpenConnectionAsync();

    // A database that starts beside its silos may not be listening yet.
    private async Task MigrateWhenUpAsync(Action<string> waiting, CancellationToken cancellation)
    {
        var queries = OrleansQueries.Reminders(
            $"WITH gone AS ({OrleansQueries.DeleteReminder} RETURNING 1) SELECT EXISTS (SELECT FROM gone)")
            .Concat(OrleansQueries.Membership());
        for (var tries = 1; ; tries++)
        {
            try
            {
                await WriteAsync(async transaction =>
                {
                    await transaction.ExecuteAsync("SELECT pg_advisory_xact_lock(@p0)", MigrationLock);
                    await Migrations.ApplyAsync(transaction, "Postgres", queries);
                });
                return;
            }
            catch (NpgsqlException fault) when (fault.IsTransient && tries < StartUpTries)
            {
                if (tries == 1)
                {
                    waiting($"Waiting for {Location}: {fault.Message}");
                }

                await Task.Delay(TimeSpan.FromSeconds(1), cancellation);
            }
            catch (Exception fault) when (fault is NpgsqlException or System.Net.Sockets.SocketException)
            {
                throw new InputException(
                    $"Cannot use {Location}: {fault.Message.TrimEnd('.')}. "
                    + "Check that the server runs, the database exists and --store has its login.");
            }
        }
    }
}
