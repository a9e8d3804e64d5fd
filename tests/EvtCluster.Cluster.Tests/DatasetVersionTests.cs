using System.Net;
using System.Text;
using System.Text.Json.Nodes;

namespace EvtCluster.Cluster.Tests;

public sealed class DatasetVersionTests(SharedService shared) : IClassFixture<SharedService>
{
    private static readonly string[][] Lines =
        [.. File.ReadLines(Repository.Sample("dow30-prices.csv")).Take(102).Select(line => line.Split(','))];

    private static readonly string Rates = Repository.Sample("made-up-rates.csv");
    private static readonly string Day = Lines[101][0];
    private static readonly string Price = Lines[101][Array.IndexOf(Lines[0], "IBM")];
    private static readonly byte[] Correction = Encoding.UTF8.GetBytes($"date,IBM\n{Day},55.5");

    private ApiClient Api => shared.Service.Admin;

    [Fact]
    public async Task A_correction_is_previewed_then_confirmed_recorded_and_undone_by_a_restore()
    {
        await Api.PutBookAsync("mended", rows: 300);
        await Api.CallAsync("PUT", "portfolios/bystander", new { dataset = "mended", column = "KO" });
        var before = await Api.GetAsync("portfolios/mended/risk");
        await Api.AssertRefusedAsync(
            HttpStatusCode.BadRequest, "`correct`", "POST", "datasets/mended/rows", Correction);

        var preview = await Api.CallAsync("POST", "datasets/mended/rows/preview?correct=true", Correction);
        Assert.Single((await Api.GetAsync("datasets/mended"))["versions"]!.AsArray());
        var corrected = await Api.CallAsync("POST", "datasets/mended/rows?correct=true", Correction);
        var after = await RiskOnVersionAsync("mended", 2);
        await Api.CallAsync("POST", "datasets/mended/versions/1/restore");
        var restored = await RiskOnVersionAsync("mended", 3);

        AssertJson(
            $$"""[{"asset":"IBM","date":"{{Day}}","row":101,"old":{{Price}},"new":55.5}]""",
            preview["changed"]!["values"]);
        AssertJson("""[{"name":"mended","assets":["IBM"]},{"name":"bystander","assets":[]}]""", preview["portfolios"]);
        Assert.Equal((string?)preview["after"]!["hash"], (string?)corrected["versions"]![1]!["hash"]);
        Assert.NotEqual(before["rows"]!.ToJsonString(), after["rows"]!.ToJsonString());
        Assert.Equal(before["rows"]!.ToJsonString(), restored["rows"]!.ToJsonString());
        var record = (await Api.ListAsync("changes"))
            .Single(change =>
                (string?)change!["action"] == "dataset.correct" && (string?)change["subject"] == "mended")!;
        AssertJson($$"""{"field":"cells.IBM {{Day}}","old":{{Price}},"new":55.5}""", record["changes"]!.AsArray()[^1]);
    }

    [Fact]
    public async Task A_corrected_rate_touches_the_books_in_that_currency_and_their_roll_ups()
    {
        await Api.CallAsync("PUT", "datasets/stocks?values=prices", ApiClient.Prices(..300));
        await Api.CallAsync("PUT", "datasets/rates?values=prices", File.ReadAllBytes(Rates));
        foreach (var currency in new[] { "GBP", "JPY" })
        {
            var lines = new[] { new { asset = "IBM", quantity = 1000, currency } };
            await Api.CallAsync(
                "PUT",
                $"portfolios/in-{currency}".ToLowerInvariant(),
                new { dataset = "stocks", lines, @base = "USD", fx = "rates" });
        }

        await Api.CallAsync("PUT", "portfolios/firm", new { children = new[] { "in-gbp", "in-jpy" } });
        using var desks = new ApiClient(shared.Service.Url, await Api.KeyAsync("desks", "analyst", "in-gbp", "in-jpy"));
        var rate = Encoding.UTF8.GetBytes($"date,USDJPY\n{Day},50");
        var before = await Api.GetAsync("portfolios/in-jpy/risk");

        var preview = await Api.CallAsync("POST", "datasets/rates/rows/preview?correct=true", rate);
        var limited = await desks.CallAsync("POST", "datasets/rates/rows/preview?correct=true", rate);
        await desks.CallAsync("POST", "datasets/rates/rows?correct=true", rate);

        Assert.Equal(["firm USDJPY", "in-gbp ", "in-jpy USDJPY"], Touched(preview));
        Assert.Equal(["in-gbp ", "in-jpy USDJPY"], Touched(limited));
        await Api.UntilAsync("portfolios/in-jpy/risk", risk => !JsonNode.DeepEquals(risk["rows"], before["rows"]));
        await Api.AssertRefusedAsync(HttpStatusCode.Conflict, "used by in-gbp", "DELETE", "datasets/rates");

        static IEnumerable<string> Touched(JsonNode preview) => preview["portfolios"]!.AsArray()
            .Select(book => $"{book!["name"]} {string.Join(',', book["assets"]!.AsArray())}").Order();
    }

    [Fact]
    public async Task Any_version_downloads_as_a_file_with_the_same_hash()
    {
        await Api.CallAsync("PUT", "datasets/saved?values=prices", ApiClient.Prices(..200));
        await Api.CallAsync("POST", "datasets/saved/rows", ApiClient.Prices(200..201));
        var dataset = await Api.CallAsync("POST", "datasets/saved/rows?correct=true", Correction);

        foreach (var version in dataset["versions"]!.AsArray())
        {
            var file = await Api.Http.GetByteArrayAsync($"datasets/saved/versions/{version!["number"]}");
            var copy = await Api.CallAsync("PUT", "datasets/copy?values=prices", file);
            Assert.Equal((string?)version["hash"], (string?)copy["versions"]!.AsArray()[^1]!["hash"]);
        }

        await Api.AssertRefusedAsync(HttpStatusCode.NotFound, "from 1 to 3", "GET", "datasets/saved/versions/0");
        await Api.AssertRefusedAsync(
            HttpStatusCode.NotFound, "from 1 to 3", "POST", "datasets/saved/versions/4/restore");
    }

    private static void AssertJson(string expected, JsonNode? actual) =>
        Assert.True(JsonNode.DeepEquals(JsonNode.Parse(expected), actual), actual?.ToJsonString());

    private async Task<JsonNode> RiskOnVersionAsync(string portfolio, int version) => await Api.UntilAsync(
        $"portfolios/{portfolio}/risk", risk => (int)risk["snapshot"]!["data"]!["number"]! == version);
}
