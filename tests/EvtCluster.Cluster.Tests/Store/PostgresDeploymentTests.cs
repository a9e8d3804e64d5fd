using System.Diagnostics;
using System.Net;

namespace EvtCluster.Cluster.Tests;

/// <summary>PostgreSQL as a bank runs it: behind a pooler, and with a standby.</summary>
public sealed class PostgresDeploymentTests : IDisposable
{
    private readonly PostgresServer primary = new();

    [Fact]
    public async Task Two_silos_work_through_a_pooler_that_changes_the_session_after_each_transaction()
    {
        var port = EvtProcess.FreePort();
        using var pooler = StartPooler(port);
        var url = $"postgres://evt@127.0.0.1:{port}/postgres";
        await using var first = await TestService.StartAsync(store: url);
        await using var second = await TestService.StartAsync(store: url);

        await first.Admin.PutBookAsync("book", rows: 300);
        await second.Admin.CallAsync("PUT", "schedules/night", new { portfolio = "book", cron = "0 2 * * *" });

        await AssertFollowsAnAppendAsync(second.Admin);
        await first.Admin.EndedAsync(await second.Admin.StartAsync("book", Grids.Quick));
        Assert.Equal("2", primary.Query("SELECT count(*) FROM silos WHERE status = 3"));
    }

    [Fact]
    public async Task A_silo_follows_a_failover_without_a_restart_and_is_not_ready_meanwhile()
    {
        using var standby = new PostgresServer(primary);
        await using var service = await TestService.StartAsync(
            store: $"postgres://evt@127.0.0.1:{standby.Port},127.0.0.1:{primary.Port}/postgres");
        var api = service.Admin;
        await api.PutBookAsync("book", rows: 300);

        primary.Crash();
        await api.AssertRefusedAsync(HttpStatusCode.ServiceUnavailable, "store", "GET", "/readyz");
        await api.AssertRefusedAsync(
            HttpStatusCode.ServiceUnavailable, "Try again", "POST", "datasets/book/rows", ApiClient.Prices(300..301));
        standby.Promote();
        await Eventually.ReadAsync(() => api.SendAsync("GET", "/readyz"), ready => ready.IsSuccessStatusCode);

        await AssertFollowsAnAppendAsync(api);
        await api.EndedAsync(await api.StartAsync("book", Grids.Quick));
        Assert.Equal("1", standby.Query("SELECT count(*) FROM documents WHERE kind = 'job'"));

        // A server that answers and takes no writes is no better than none.
        foreach (var isReadOnly in new[] { true, false })
        {
            standby.Query($"ALTER SYSTEM SET default_transaction_read_only = {isReadOnly}");
            standby.Query("SELECT pg_reload_conf()");
            await Eventually.ReadAsync(
                () => api.SendAsync("GET", "/readyz"), ready => ready.IsSuccessStatusCode != isReadOnly);
        }
    }

    public void Dispose() => primary.Dispose();

    private static async Task AssertFollowsAnAppendAsync(ApiClient api)
    {
        await api.CallAsync("POST", "datasets/book/rows", ApiClient.Prices(300..301));
        await api.UntilAsync("portfolios/book/risk", risk => (int)risk["observations"]! == 300);
    }

    private EvtProcess StartPooler(int port)
    {
        var program = Prerequisite.Program("pgbouncer", "/usr/sbin");
        File.WriteAllText(primary.File("pgbouncer.ini"), $"""
            [databases]
            postgres = host=127.0.0.1 port={primary.Port} user=evt
            [pgbouncer]
            listen_addr = 127.0.0.1
            listen_port = {port}
            unix_socket_dir =
            auth_type = any
            pool_mode = transaction
            default_pool_size = 3
            server_round_robin = 1
            server_reset_query_always = 1
            {(Environment.IsPrivilegedProcess ? "user = postgres" : "")}
            """);
        return new EvtProcess(new ProcessStartInfo(program, [primary.File("pgbouncer.ini")])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        });
    }
}
