using System.Net;
using System.Net.Http.Json;
using System.Text;
using System.Text.Json.Nodes;

namespace EvtCluster.Cluster.Tests;

/// <summary>Edits, limits and alerts through the API.</summary>
public sealed class PortfolioEditTests(SharedService shared) : IClassFixture<SharedService>
{
    private const int Rows = 300;
    private static readonly string[] Others = ["AA", "AXP", "BA", "CAT", "DD", "MMM"];

    private ApiClient Api => shared.Service.Admin;

    [Fact]
    public async Task Six_patches_sent_at_once_are_all_kept_and_so_is_the_limit()
    {
        await Api.PutBookAsync("busy", limits: new { valueAtRisk = 5e6 }, rows: Rows);

        await Task.WhenAll(Others.Select(asset => Api.CallAsync(
            "PATCH", "portfolios/busy", new { positions = new Dictionary<string, double> { [asset] = 1e5 } })));

        var definition = (await Api.GetAsync("portfolios/busy"))["definition"]!;
        Assert.Equal(
            Others.Concat(ApiClient.SmallBook.Keys).Order(),
            definition["positions"]!.AsObject().Select(held => held.Key).Order());
        Assert.Equal(5e6, (double)definition["limits"]!["valueAtRisk"]!);
    }

    [Fact]
    public async Task Of_six_writes_on_one_revision_one_is_kept_and_five_are_told()
    {
        await Api.PutBookAsync("raced", rows: Rows);
        var seen = await ETagAsync("raced");

        var statuses = await Task.WhenAll(Others.Select(
            asset => SendAsync("PUT", "raced", seen, new { dataset = "raced", column = asset })));

        Assert.Equal(5, statuses.Count(status => status == HttpStatusCode.PreconditionFailed));
        Assert.Equal(
            Others[Array.IndexOf(statuses, HttpStatusCode.OK)],
            (string?)(await Api.GetAsync("portfolios/raced"))["definition"]!["column"]);
        Assert.Equal(HttpStatusCode.PreconditionFailed, await SendAsync("PATCH", "raced", seen, new { unit = "USD" }));
        Assert.Equal(HttpStatusCode.PreconditionFailed, await SendAsync("DELETE", "raced", seen));
    }

    [Fact]
    public async Task New_data_leaves_the_revision_and_is_marked_until_it_is_fitted()
    {
        await Api.PutBookAsync("fed", rows: Rows);
        var seen = await ETagAsync("fed");

        await Api.CallAsync("POST", "datasets/fed/rows", ApiClient.Prices(Rows..(Rows + 1)));

        await Api.UntilAsync("portfolios/fed", portfolio =>
        {
            var isFitted = (int)portfolio["snapshot"]!["data"]!["number"]! == 2;
            Assert.Equal(!isFitted, (bool?)portfolio["outOfDate"]);
            return isFitted;
        });
        Assert.Equal(HttpStatusCode.NoContent, await SendAsync("DELETE", "fed", seen));
    }

    [Fact]
    public async Task The_record_of_changes_gives_old_and_new_values()
    {
        await Api.PutBookAsync("audited", limits: new { valueAtRisk = 5e6 }, rows: Rows);

        await Api.CallAsync(
            "PATCH",
            "portfolios/audited",
            new { positions = new { GE = 7 }, limits = new { valueAtRisk = (int?)null } });

        var change = (await Api.ListAsync("changes")).First(entry => (string?)entry!["subject"] == "audited")!;
        Assert.Equal(
            ["limits.valueAtRisk: 5000000 to ", "positions.GE: -1000000 to 7"],
            change["changes"]!.AsArray().Select(field => $"{field!["field"]}: {field["old"]} to {field["new"]}")
                .Order());
    }

    [Fact]
    public async Task A_patch_that_is_wrong_or_reaches_another_desks_data_changes_nothing()
    {
        await Api.PutBookAsync("guarded", rows: Rows);
        await Api.PutBookAsync("foreign", rows: Rows);
        using var desk = new ApiClient(shared.Service.Url, await Api.KeyAsync("guard", "analyst", "guarded"));
        var seen = await ETagAsync("guarded");

        await Refused(HttpStatusCode.Forbidden, "limited", new { dataset = "foreign" });
        await Refused(HttpStatusCode.BadRequest, "valueAtRsk", new { limits = new { valueAtRsk = 1 } });
        await Refused(HttpStatusCode.BadRequest, "warnAt", new { limits = new { warnAt = 80 } });
        await Refused(HttpStatusCode.BadRequest, "no object", new[] { new { op = "remove" } });
        await Api.AssertRefusedAsync(HttpStatusCode.NotFound, "no portfolio", "PATCH", "portfolios/absent", new { });

        Assert.Equal(seen, await ETagAsync("guarded"));
        Assert.Single((await Api.GetAsync("datasets/foreign"))["portfolios"]!.AsArray());

        Task Refused(HttpStatusCode status, string words, object patch) =>
            desk.AssertRefusedAsync(status, words, "PATCH", "portfolios/guarded", patch);
    }

    [Fact]
    public async Task The_stress_limit_is_held_only_against_the_present_books_sweep_at_its_level()
    {
        var limits = new { level = 0.95, stressExpectedShortfall = 1, dataAgeDays = 99_999 };
        await Api.PutBookAsync("stressed", limits: limits, rows: Rows);
        await RunAsync("stressed", level: 0.99);
        Assert.DoesNotContain("breach", await AlertKindsAsync("stressed"));

        await RunAsync("stressed", level: 0.95);
        Assert.Contains("breach", await AlertKindsAsync("stressed"));

        await Api.CallAsync("PUT", "datasets/stressed?values=prices", ApiClient.Prices(..20));
        await RunAsync("stressed", level: 0.95);
        Assert.Equal(["breach", "failure"], (await AlertKindsAsync("stressed")).Distinct());

        await Api.PutBookAsync("stressed", new { IBM = 1e-3, GE = 1e-3 }, limits, Rows);
        Assert.DoesNotContain("breach", await AlertKindsAsync("stressed"));
        Assert.Equal("not-computed", (string?)(await Api.GetAsync("portfolios/stressed"))["limits"]![0]!["state"]);
    }

    [Fact]
    public async Task A_book_whose_asset_stopped_is_stale_though_its_dataset_is_not()
    {
        var today = DateOnly.FromDateTime(DateTime.UtcNow);
        var random = new Random(1);
        var lines = Enumerable.Range(0, Rows)
            .Select(age => $"{today.AddDays(-age):O},{Move()},{(age < 90 ? "" : Move())}");
        await Api.CallAsync(
            "PUT",
            "datasets/halted?values=pnl",
            Encoding.UTF8.GetBytes(string.Join('\n', ["date,live,gone", .. lines])));

        await Api.CallAsync("PUT", "portfolios/live", new { dataset = "halted", column = "live" });
        var gone = await Api.CallAsync(
            "PUT", "portfolios/gone", new { dataset = "halted", positions = new { live = 1, gone = 1 } });

        Assert.Empty(await AlertKindsAsync("live"));
        Assert.Equal(["stale-data"], await AlertKindsAsync("gone"));
        Assert.Equal($"{today.AddDays(-90):O}", (string?)gone["data"]!["lastDate"]);

        string Move() => $"{random.Next(20_000) - 10_000}";
    }

    [Fact]
    public async Task A_block_model_s_figures_and_breaches_name_their_block()
    {
        await Api.CallAsync("PUT", "datasets/blocks?values=prices", ApiClient.Prices(..800));
        var risk = new { model = "gev", block = "month" };

        var portfolio = await Api.CallAsync(
            "PUT",
            "portfolios/blocks",
            new { dataset = "blocks", column = "KO", risk, limits = new { valueAtRisk = 1e-6 } });

        Assert.Contains(
            "worst loss in a month", (string?)portfolio["alerts"]![0]!["message"], StringComparison.Ordinal);
        var horizon = portfolio["headline"]!["horizon"]!;
        Assert.Equal(("worst-of-block", "month"), ((string?)horizon["kind"], (string?)horizon["block"]));
    }

    [Fact]
    public async Task An_alert_is_acknowledged_and_keeps_its_history_after_it_clears()
    {
        await Api.PutBookAsync("watched", limits: new { valueAtRisk = 1, dataAgeDays = 99_999 }, rows: Rows);
        var id = (string?)(await Api.GetAsync("portfolios/watched"))["alerts"]![0]!["id"];
        var path = $"portfolios/watched/alerts/{id}/acknowledge";

        await Api.CallAsync("POST", path, new { comment = "Selling tomorrow" });
        var listed = (await Api.ListAsync("alerts")).Single(alert => (string?)alert!["id"] == id)!;
        await Api.CallAsync("PATCH", "portfolios/watched", new { limits = new { valueAtRisk = 1e9 } });

        Assert.True((bool)listed["isAcknowledged"]!);
        Assert.Equal(
            ["raised  ", "acknowledged admin Selling tomorrow", "cleared  "],
            Assert.Single(await Api.ListAsync("portfolios/watched/alerts"))!["history"]!.AsArray()
                .Select(step => $"{step!["kind"]} {step["by"]} {step["comment"]}"));
        await Api.AssertRefusedAsync(HttpStatusCode.NotFound, "no open alert", "POST", path);
    }

    private async Task<string[]> AlertKindsAsync(string name) =>
        [.. (await Api.GetAsync($"portfolios/{name}"))["alerts"]!.AsArray().Select(alert => (string)alert!["kind"]!)];

    private async Task RunAsync(string name, double level)
    {
        var sweep = new { levels = new[] { level }, deltas = new[] { 0 }, orders = Array.Empty<int>() };
        await Api.CallAsync("PUT", $"schedules/{name}", new { portfolio = name, cron = "0 2 29 2 *", sweep });
        await Api.CallAsync("POST", $"schedules/{name}/run");
        await Api.UntilAsync($"schedules/{name}", schedule => schedule["running"] is JsonArray { Count: 0 });
    }

    private async Task<string> ETagAsync(string name)
    {
        using var response = await Api.SendAsync("GET", $"portfolios/{name}");
        return response.Headers.ETag!.Tag;
    }

    private async Task<HttpStatusCode> SendAsync(string method, string name, string ifMatch, object? body = null)
    {
        using var request = new HttpRequestMessage(new HttpMethod(method), $"portfolios/{name}");
        request.Content = JsonContent.Create(body);
        request.Headers.Add("If-Match", ifMatch);
        using var response = await Api.Http.SendAsync(request);
        return response.StatusCode;
    }
}
