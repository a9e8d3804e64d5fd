using System.Net;

namespace EvtCluster.Cluster.Tests;

public sealed class DatasetApiTests(SharedService shared) : IClassFixture<SharedService>
{
    private ApiClient Api => shared.Service.Admin;

    [Fact]
    public async Task Appending_day_by_day_gives_the_hash_and_figures_of_the_whole_file()
    {
        await Api.PutBookAsync("whole", rows: 640);
        await Api.PutBookAsync("daily", rows: 600);
        for (var row = 600; row < 640; row++)
        {
            await Api.CallAsync("POST", "datasets/daily/rows", ApiClient.Prices(row..(row + 1)));
        }

        var repeated = await Api.CallAsync("POST", "datasets/daily/rows", ApiClient.Prices(639..640));
        var followed = await Api.UntilAsync("portfolios/daily/risk", risk => (int)risk["observations"]! == 639);
        var whole = await Api.GetAsync("portfolios/whole/risk");

        Assert.Equal(41, repeated["versions"]!.AsArray().Count);
        Assert.Equal((string?)whole["snapshot"]!["data"]!["hash"], (string?)followed["snapshot"]!["data"]!["hash"]);
        Assert.Equal(whole["rows"]!.ToJsonString(), followed["rows"]!.ToJsonString());
    }

    [Fact]
    public async Task A_dataset_in_use_cannot_be_deleted_and_a_bad_upload_loses_nothing()
    {
        await Api.PutBookAsync("kept", rows: 600);

        await Api.AssertRefusedAsync(HttpStatusCode.Conflict, "used by kept", "DELETE", "datasets/kept");
        await Api.AssertRefusedAsync(
            HttpStatusCode.BadRequest, "values", "PUT", "datasets/kept", ApiClient.Prices(..9));
        await Api.AssertRefusedAsync(
            HttpStatusCode.BadRequest, "", "PUT", "datasets/kept?values=prices", "no table"u8.ToArray());
        await Api.AssertRefusedAsync(
            HttpStatusCode.BadRequest,
            "packed",
            "PUT",
            "datasets/kept?values=prices&packed=true",
            new byte[] { 1, 0, 0, 0, 9 });
        Assert.Single((await Api.GetAsync("datasets/kept"))["versions"]!.AsArray());

        await Api.CallAsync("DELETE", "portfolios/kept");
        await Api.CallAsync("DELETE", "datasets/kept");
        await Api.AssertRefusedAsync(HttpStatusCode.NotFound, "no dataset 'kept'", "GET", "datasets/kept");
    }

    [Fact]
    public async Task Data_that_cannot_be_fitted_leaves_the_older_fit_answering_with_an_alert()
    {
        await Api.PutBookAsync("shrunk", rows: 600);

        await Api.CallAsync("PUT", "datasets/shrunk?values=prices", ApiClient.Prices(..20));

        var portfolio = await Api.UntilAsync("portfolios/shrunk", found => found["refitFailure"] is not null);
        Assert.Contains(portfolio["alerts"]!.AsArray(), alert => (string?)alert!["kind"] == "failure");
        Assert.Equal(599, (int)(await Api.GetAsync("portfolios/shrunk/risk"))["observations"]!);
    }

    [Fact]
    public async Task An_assets_margins_are_those_of_evt_risk()
    {
        await Api.CallAsync("PUT", "datasets/margins?values=prices", ApiClient.Prices(..));

        var margins = await Api.GetAsync("datasets/margins/margins?asset=ibm");

        var direct = await Evt.JsonAsync("risk", "samples/dow30-prices.csv", "--values", "prices", "--column", "IBM");
        Assert.Equal((double)direct["fit"]!["shape"]!, (double)margins["longPosition"]!["fit"]!["shape"]!);
        Assert.NotEqual((double)direct["fit"]!["shape"]!, (double)margins["shortPosition"]!["fit"]!["shape"]!);
    }

    [Fact]
    public async Task Pages_of_a_list_hold_every_item_once()
    {
        string[] names = ["page-a", "page-b", "page-c"];
        await Task.WhenAll(
            names.Select(name => Api.CallAsync("PUT", $"datasets/{name}?values=prices", ApiClient.Prices(..5))));

        List<string> listed = [];
        for (string? after = ""; after is not null;)
        {
            var page = await Api.GetAsync($"datasets?limit=2&after={after}");
            listed.AddRange(page["items"]!.AsArray().Select(item => (string)item!["name"]!));
            after = (string?)page["next"];
        }

        Assert.Equal(names, listed.Where(names.Contains));
    }
}
