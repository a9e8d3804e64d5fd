using System.Net;
using EvtCluster.Storage;

namespace EvtCluster.Cluster.Tests;

public sealed class PostgresConnectionTests(BothStores stores) : IClassFixture<BothStores>
{
    private PostgresServer Postgres => stores.Postgres;

    [Fact]
    public async Task A_socket_folder_and_a_list_whose_first_host_is_down_both_reach_the_server()
    {
        await OpenAsync($"postgres://evt@/postgres?host={Postgres.SocketFolder}&port={Postgres.Port}");
        await OpenAsync($"postgres://evt@127.0.0.1:{EvtProcess.FreePort()},127.0.0.1:{Postgres.Port}/postgres");

        Assert.Equal("2", Postgres.Query("SELECT max(version) FROM evt_schema"));
    }

    [Fact]
    public async Task Requiring_tls_with_an_authority_refuses_another_authoritys_server()
    {
        using var stranger = new ScratchFolder();
        Certificates.WriteTo(stranger.Root);
        Certificates.WriteTo(Postgres.SocketFolder);
        Postgres.UseTls(Postgres.File("tls.crt"), Postgres.File("tls.key"));

        await OpenAsync($"{Postgres.Url}?sslmode=require&sslrootcert={Postgres.File("ca.crt")}");
        var refusal = await Assert.ThrowsAsync<UnusableStoreException>(
            () => OpenAsync($"{Postgres.Url}?sslmode=require&sslrootcert={stranger.File("ca.crt")}"));

        Assert.Contains("certificate was not accepted", refusal.Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_full_disk_is_named_and_the_silo_is_not_ready_until_there_is_room()
    {
        Postgres.Query("CREATE DATABASE crowded");
        await using var service = await TestService.StartAsync(store: Postgres.UrlOf("crowded"));
        await service.Admin.CallAsync("PUT", "datasets/kept?values=prices", ApiClient.Prices(..5));
        Postgres.Query(
            """
            CREATE FUNCTION no_room() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RAISE disk_full; END';
            CREATE TRIGGER no_room BEFORE INSERT ON documents EXECUTE FUNCTION no_room()
            """,
            "crowded");

        await service.Admin.AssertRefusedAsync(
            HttpStatusCode.InsufficientStorage, "disk is full", "POST", "datasets/kept/rows", ApiClient.Prices(5..6));
        await service.Admin.AssertRefusedAsync(HttpStatusCode.ServiceUnavailable, "disk is full", "GET", "/readyz");
        Assert.Single((await service.Admin.GetAsync("datasets/kept"))["versions"]!.AsArray());

        Postgres.Query("DROP TRIGGER no_room ON documents", "crowded");
        await Eventually.ReadAsync(() => service.Admin.SendAsync("GET", "/readyz"), ready => ready.IsSuccessStatusCode);
        await service.Admin.CallAsync("POST", "datasets/kept/rows", ApiClient.Prices(5..6));
    }

    private static async Task OpenAsync(string url) =>
        await (await Database.OpenAsync(url, StoreUse.Service, Assert.Fail, default)).DisposeAsync();
}
