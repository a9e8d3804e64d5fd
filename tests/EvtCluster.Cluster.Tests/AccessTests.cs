using System.Net;
using System.Text;
using EvtCluster.Server.Hosting;

namespace EvtCluster.Cluster.Tests;

public sealed class AccessTests(SharedService shared) : IClassFixture<SharedService>
{
    private static readonly string[] OpenPaths = ["/healthz", "/readyz"];

    private ApiClient Admin => shared.Service.Admin;

    [Fact]
    public async Task Every_route_refuses_no_key_too_low_a_role_and_another_portfolios_key()
    {
        await Admin.PutBookAsync("secret", rows: 600);
        await Admin.PutBookAsync("mine", rows: 600);
        await Admin.CallAsync("PUT", "schedules/secret", new { portfolio = "secret", cron = "0 2 * * *" });
        var job = await Admin.StartAsync("secret", Grids.Quick);
        using var nobody = new ApiClient(shared.Service.Url, key: null);
        using var impostor = new ApiClient(shared.Service.Url, "evt_not_a_key");
        using var viewer = await ClientAsync("walk-viewer", "viewer");
        using var analyst = await ClientAsync("walk-analyst", "analyst");
        using var neighbour = await ClientAsync("walk-neighbour", "analyst", "mine");
        var routes = (
            from path in (await nobody.GetAsync("/openapi/v1.json"))["paths"]!.AsObject()
            where !OpenPaths.Contains(path.Key)
            from operation in path.Value!.AsObject()
            select (Method: operation.Key.ToUpperInvariant(), Template: path.Key))
                .Append((Method: "GET", Template: "/metrics")).ToArray();

        Assert.True(routes.Length > 50);
        foreach (var (method, template) in routes)
        {
            var path = Fill(template, job);
            var forAdministrators = IsForAdministrators(template.Split('/').ElementAtOrDefault(3));
            await nobody.AssertRefusedAsync(HttpStatusCode.Unauthorized, "Bearer", method, path);
            await impostor.AssertRefusedAsync(HttpStatusCode.Unauthorized, "Bearer", method, path);
            if (forAdministrators || (method != "GET" && !template.EndsWith("/what-if", StringComparison.Ordinal)))
            {
                await (forAdministrators ? analyst : viewer)
                    .AssertRefusedAsync(HttpStatusCode.Forbidden, "role", method, path);
            }

            if (forAdministrators || template.Contains('{') || template == "/metrics")
            {
                await neighbour.AssertRefusedAsync(HttpStatusCode.Forbidden, "walk-neighbour", method, path);
            }
            else
            {
                Assert.DoesNotContain(
                    "secret", (await neighbour.GetAsync(path)).ToJsonString(), StringComparison.Ordinal);
            }
        }
    }

    [Fact]
    public async Task A_limited_key_cannot_reach_other_data_through_what_it_owns()
    {
        await Admin.PutBookAsync("theirs", rows: 600);
        await Admin.PutBookAsync("ours", rows: 600);
        await Admin.CallAsync("PUT", "portfolios/lodger", new { dataset = "ours", positions = ApiClient.SmallBook });
        using var desk = await ClientAsync("desk", "analyst", "ours");

        await desk.AssertRefusedAsync(
            HttpStatusCode.Forbidden, "limited", "PUT", "portfolios/ours", new { dataset = "theirs" });
        await desk.AssertRefusedAsync(
            HttpStatusCode.Forbidden,
            "limited",
            "PUT",
            "schedules/new",
            new { portfolio = "theirs", cron = "0 2 * * *" });
        await desk.AssertRefusedAsync(HttpStatusCode.Forbidden, "limited", "GET", "sweeps?portfolio=theirs");
        await desk.AssertRefusedAsync(
            HttpStatusCode.Forbidden, "limited", "PUT", "datasets/ours?values=prices", ApiClient.Prices(..500));
        Assert.Equal("""["ours"]""", (await desk.GetAsync("datasets/ours"))["portfolios"]!.ToJsonString());
        await desk.EndedAsync(await desk.StartAsync("ours", Grids.Quick));
    }

    [Fact]
    public async Task A_revoked_key_stops_at_once_and_its_changes_stay_on_record()
    {
        using var leaver = await ClientAsync("leaver", "analyst");
        await leaver.CallAsync("PUT", "datasets/left?values=prices", ApiClient.Prices(..5));

        await Admin.CallAsync("DELETE", "keys/leaver");

        await leaver.AssertRefusedAsync(HttpStatusCode.Unauthorized, "revoked", "GET", "me");
        await Admin.AssertRefusedAsync(HttpStatusCode.Conflict, "last administrator", "DELETE", "keys/admin");
        Assert.Equal(
            ["admin key.revoke leaver", "leaver dataset.create left", "admin key.create leaver"],
            (await Admin.ListAsync("changes?limit=3"))
                .Select(change => $"{change!["by"]} {change["action"]} {change["subject"]}"));
    }

    [Fact]
    public async Task The_first_key_is_shown_once_and_stored_only_as_a_hash()
    {
        using var folder = new ScratchFolder();
        string key;
        using (var first = EvtProcess.Serve(adminKey: null, "--store", folder.File("store.db")))
        {
            key = (await first.SaysAsync(@"key is (evt_\w+)")).Groups[1].Value;
            Assert.Equal(0, await first.SignalAsync("TERM"));
        }

        Assert.DoesNotContain(
            key, Encoding.Latin1.GetString(File.ReadAllBytes(folder.File("store.db"))), StringComparison.Ordinal);
        using var second = EvtProcess.Serve(adminKey: null, "--store", folder.File("store.db"));
        using var api = new ApiClient(await second.UrlAsync(), key);
        Assert.Equal("admin", (string?)(await api.GetAsync("me"))["role"]);
        Assert.DoesNotContain("evt_", second.Text, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Past_a_limit_a_request_is_refused()
    {
        await using var service = await TestService.StartAsync(
            change: options =>
                options with { Limits = new ServiceLimits { UploadMegabytes = 1, RequestsPerSecond = 5 } });
        service.Admin.Http.DefaultRequestHeaders.ExpectContinue = true;

        await service.Admin.AssertRefusedAsync(
            HttpStatusCode.RequestEntityTooLarge, "1 MB", "PUT", "datasets/big?values=prices", new byte[2 << 20]);
        var burst = await Task.WhenAll(Enumerable.Range(0, 200).Select(_ => service.Admin.SendAsync("GET", "me")));

        Assert.Contains(burst, response =>
            response is { StatusCode: HttpStatusCode.TooManyRequests, Headers.RetryAfter: not null });
        Assert.Contains(burst, response => response.IsSuccessStatusCode);
    }

    private static bool IsForAdministrators(string? subject) =>
        subject is "keys" or "changes" or "cluster" or "webhooks";

    private static string Fill(string template, string job) => string.Join('/', template.Split('/').Select(
        segment => segment switch
        {
            "{name}" => "secret",
            "{id}" => job,
            ['{', ..] => "1",
            _ => segment,
        }));

    private async Task<ApiClient> ClientAsync(string name, string role, params string[] portfolios) =>
        new(shared.Service.Url, await Admin.KeyAsync(name, role, portfolios));
}
