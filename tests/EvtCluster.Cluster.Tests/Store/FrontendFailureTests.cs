using System.Diagnostics;
using System.Net;

namespace EvtCluster.Cluster.Tests;

/// <summary>Two real frontends on one PostgreSQL.</summary>
public sealed class FrontendFailureTests
{
    [Fact]
    public async Task An_outage_is_503_through_either_frontend_and_a_frozen_one_is_replaced_and_exits_with_1()
    {
        using var postgres = new PostgresServer();
        using var first = EvtProcess.Serve(ApiClient.AdminKey, "--store", postgres.Url, "--role", "frontend");
        using var second = EvtProcess.Serve(ApiClient.AdminKey, "--store", postgres.Url, "--role", "frontend");
        using var viaFirst = new ApiClient(await first.UrlAsync());
        using var viaSecond = new ApiClient(await second.UrlAsync());
        await viaFirst.CallAsync("PUT", "datasets/shared?values=prices", ApiClient.Prices(..5));
        await viaSecond.CallAsync("PUT", "datasets/other?values=prices", ApiClient.Prices(..5));

        // Wherever a grain lives, one of the two calls reaches it from the other silo. The unknown one cannot start.
        postgres.Crash();
        foreach (var api in new[] { viaFirst, viaSecond })
        {
            const HttpStatusCode Away = HttpStatusCode.ServiceUnavailable;
            await api.AssertRefusedAsync(Away, "Try again", "POST", "datasets/shared/rows", ApiClient.Prices(5..6));
            await api.AssertRefusedAsync(Away, "Try again", "GET", "datasets/unknown");
        }

        postgres.Start();
        await viaSecond.UntilAsync("datasets", _ => true);
        await Process.Start("sh", ["-c", $"kill -s STOP {second.Id}"]).WaitForExitAsync();
        await Eventually.TrueAsync(() => postgres.Query("SELECT count(*) FROM silos WHERE status = 6") == "1");
        await viaFirst.UntilAsync("datasets/shared", _ => true);
        await viaFirst.UntilAsync("datasets/other", _ => true);

        Assert.Equal(1, await second.SignalAsync("CONT"));
        Assert.Contains("declared it dead", second.Text, StringComparison.Ordinal);
    }
}
