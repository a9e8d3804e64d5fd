using System.IO.Pipelines;
using System.Net;
using System.Text;
using System.Text.Json.Nodes;

namespace EvtCluster.Cluster.Tests;

/// <summary>A dataset's write commits with its conditions and its consequences.</summary>
public sealed class DatasetWriteTests(SharedService shared) : IClassFixture<SharedService>
{
    private ApiClient Api => shared.Service.Admin;

    [Fact]
    public async Task Of_six_writes_on_one_etag_one_is_taken_and_the_others_are_told()
    {
        await Api.CallAsync("PUT", "datasets/raced?values=prices", ApiClient.Prices(..5));
        var seen = await ETagAsync("datasets/raced");

        var answers = await Task.WhenAll(Enumerable.Range(6, 6).Select(
            rows => SendIfMatchAsync(HttpMethod.Put, "datasets/raced?values=prices", seen, ApiClient.Prices(..rows))));

        Assert.Equal([200, 412, 412, 412, 412, 412], answers.Select(answer => (int)answer.StatusCode).Order());
        Assert.Equal(
            await ETagAsync("datasets/raced"), answers.Single(answer => answer.IsSuccessStatusCode).Headers.ETag!.Tag);
        Assert.Equal(2, (await Api.GetAsync("datasets/raced"))["versions"]!.AsArray().Count);
    }

    [Fact]
    public async Task An_etag_is_out_of_date_for_every_write_once_the_dataset_was_deleted_and_made_again()
    {
        await Api.CallAsync("PUT", "datasets/reborn?values=prices", ApiClient.Prices(..5));
        var seen = await ETagAsync("datasets/reborn");
        await Api.CallAsync("DELETE", "datasets/reborn");
        var whileGone = await SendIfMatchAsync(
            HttpMethod.Put, "datasets/reborn?values=prices", "*", ApiClient.Prices(..5));
        await Api.CallAsync("PUT", "datasets/reborn?values=prices", ApiClient.Prices(..5));

        HttpResponseMessage[] answers =
        [
            whileGone,
            await SendIfMatchAsync(HttpMethod.Post, "datasets/reborn/rows", seen, ApiClient.Prices(5..6)),
            await SendIfMatchAsync(HttpMethod.Post, "datasets/reborn/versions/1/restore", seen),
            await SendIfMatchAsync(HttpMethod.Delete, "datasets/reborn", seen),
        ];

        Assert.All(answers, answer => Assert.Equal(HttpStatusCode.PreconditionFailed, answer.StatusCode));
        var either = $"{seen}, {await ETagAsync("datasets/reborn")}";
        Assert.Equal(
            HttpStatusCode.NoContent,
            (await SendIfMatchAsync(HttpMethod.Delete, "datasets/reborn", either)).StatusCode);
    }

    [Fact]
    public async Task A_limited_keys_slow_upload_cannot_overwrite_a_dataset_that_another_desk_made_meanwhile()
    {
        using var limited = new ApiClient(shared.Service.Url, await Api.KeyAsync("slow-desk", "analyst", "its-own"));
        var body = new Pipe(new PipeOptions(pauseWriterThreshold: 1, resumeWriterThreshold: 1));
        using var request = new HttpRequestMessage(HttpMethod.Put, "datasets/contested?values=prices")
        {
            Content = new StreamContent(body.Reader.AsStream()),
            // The body is then asked for only once the service has admitted the request.
            Headers = { ExpectContinue = true },
        };
        var sending = limited.Http.SendAsync(request);
        await body.Writer.WriteAsync(ApiClient.Prices(..9));

        await Api.CallAsync("PUT", "datasets/contested?values=prices", ApiClient.Prices(..5));
        await body.Writer.CompleteAsync();

        Assert.Equal(HttpStatusCode.Forbidden, (await sending).StatusCode);
        Assert.Equal(
            5, (int)Assert.Single((await Api.GetAsync("datasets/contested"))["versions"]!.AsArray())!["rows"]!);
    }

    [Fact]
    public async Task The_refit_after_an_acknowledged_append_survives_kill_9()
    {
        using var folder = new ScratchFolder();
        using (var doomed = EvtProcess.Serve(ApiClient.AdminKey, "--store", folder.File("store.db")))
        {
            using var api = new ApiClient(await doomed.UrlAsync());
            await api.PutBookAsync("book", rows: 300);
            await api.CallAsync("POST", "datasets/book/rows", ApiClient.Prices(300..301));
            doomed.Kill();
        }

        await using var service = await TestService.StartAsync(store: folder.File("store.db"));

        // The list wakes no portfolio, so only the stored follow-up can cause the refit.
        var list = await service.Admin.UntilAsync("portfolios", page => (int)FittedData(page)["number"]! == 2);
        Assert.Equal(301, (int)FittedData(list)["rows"]!);

        static JsonNode FittedData(JsonNode page) => page["items"]![0]!["snapshot"]!["data"]!;
    }

    [Fact]
    public async Task A_row_decades_ahead_is_refused_and_a_projection_may_be_stored_and_go_on()
    {
        await Api.CallAsync("PUT", "datasets/past?values=prices", ApiClient.Prices(..5));
        await Api.CallAsync("PUT", "datasets/projection?values=pnl", "date,A\n2090-01-02,1\n2090-01-03,2"u8.ToArray());

        foreach (var path in new[] { "datasets/past/rows", "datasets/past/rows?correct=true" })
        {
            await Api.AssertRefusedAsync(
                HttpStatusCode.BadRequest, "2099-01-02", "POST", path, "date,IBM\n2099-01-02,100"u8.ToArray());
        }

        var longer = await Api.CallAsync("POST", "datasets/projection/rows", "date,A\n2090-01-04,3"u8.ToArray());
        Assert.Equal(3, (int)longer["versions"]![1]!["rows"]!);
    }

    [Theory]
    [InlineData("repeating", "2020-01-06", "")]
    [InlineData("declared", "2020-01-03", "?events=true")]
    public async Task Claims_take_a_new_event_on_a_stored_date_once(string name, string second, string query)
    {
        var claims = Encoding.UTF8.GetBytes($"date,claim\n2020-01-02,1\n{second},2\n2020-01-06,3");
        var late = "date,claim\n2020-01-06,9"u8.ToArray();
        await Api.CallAsync("PUT", $"datasets/{name}?values=losses", claims);

        await Api.CallAsync("POST", $"datasets/{name}/rows{query}", late);
        var repeated = await Api.CallAsync("POST", $"datasets/{name}/rows{query}", late);

        Assert.Equal(2, repeated["versions"]!.AsArray().Count);
        var rows = (await Api.Http.GetStringAsync($"datasets/{name}/versions/2")).Trim().Split('\n')[1..];
        Assert.Equal(["2020-01-02,1", $"{second},2", "2020-01-06,3", "2020-01-06,9"], rows);
    }

    private async Task<string> ETagAsync(string path) => (await Api.SendAsync("GET", path)).Headers.ETag!.Tag;

    private Task<HttpResponseMessage> SendIfMatchAsync(
        HttpMethod method, string path, string etag, byte[]? body = null) =>
        Api.Http.SendAsync(
            new(method, path) { Content = new ByteArrayContent(body ?? []), Headers = { { "If-Match", etag } } });
}
