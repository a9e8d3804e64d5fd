using System.Net;
using static EvtCluster.Cluster.Tests.SamplePrices;

namespace EvtCluster.Cluster.Tests;

public sealed partial class PortfolioDayTests
{
    [Fact]
    public async Task A_book_on_two_datasets_and_rates_is_valued_in_its_base_and_follows_each()
    {
        var rows = Enumerable.Range(0, Rows).ToArray();
        await Api.CallAsync("PUT", "datasets/us?values=prices", Csv(rows, "IBM"));
        await Api.CallAsync("PUT", "datasets/eu?values=prices", Csv(rows, "KO"));
        await Api.CallAsync("PUT", "datasets/rates?values=prices", Rates(1));
        var file = Text("id,asset,quantity,side,currency,desk", "a,IBM,100,long,USD,tech", "b,KO,50,S,EUR,drinks");
        await Api.CallAsync("PUT", "portfolios/world/positions?dataset=us&datasets=eu&base=USD&fx=rates", file);
        await Api.AssertRefusedAsync(HttpStatusCode.NotFound, "`dataset`", "PUT", "portfolios/word/positions", file);

        await Api.CallAsync("PUT", "datasets/rates?values=prices", Rates(2));
        await Api.UntilAsync(
            "portfolios/world", book => (int)book["snapshot"]!["sources"]![2]!["data"]!["number"]! == 2);

        var held = await Api.GetAsync("portfolios/world/positions");
        AssertClose(-50 * Price("KO", Last) * 2 * Price("GE", Last), held["positions"]![1]!["value"]);
        var forecast = await Api.GetAsync("portfolios/world/forecast?by=desk");
        Assert.Equal(("USD", "USD"), ((string?)forecast["unit"], (string?)forecast["snapshot"]!["unit"]));
        Assert.Equal(["tech", "drinks"], Strings(forecast["groups"], "name"));
        var inOwnCurrencies = new { a = 100 * Price("IBM", Last), b = -50 * Price("KO", Last) };
        AssertClose(
            (await Api.GetAsync("portfolios/world/risk")).First(),
            (await Api.CallAsync("POST", "portfolios/world/what-if", new { positions = inOwnCurrencies }))
                ["rows"]![0]!["expectedShortfall"],
            1e-6);
        await Api.AssertRefusedAsync(HttpStatusCode.Conflict, "world", "DELETE", "datasets/rates");
        await Api.AssertRefusedAsync(
            HttpStatusCode.BadRequest,
            "JPY",
            "PATCH",
            "portfolios/world",
            new { positions = new { b = new { currency = "JPY" } } });

        byte[] Rates(double scale) =>
            Text(["date,EURUSD", .. rows.Select(row => $"{Day(row)},{Number(scale * Price("GE", row))}")]);
    }

    [Fact]
    public async Task Groups_are_the_columns_of_both_joint_models_and_a_probability_is_that_of_the_one_asked()
    {
        await Api.CallAsync("PUT", "datasets/grouped?values=prices", ApiClient.Prices(..Rows));
        var file = Text("asset,exposure,desk", "IBM,1000,tech", "HWP,-400,tech", "KO,800,drinks");
        await Api.CallAsync("PUT", "portfolios/grouped/positions?dataset=grouped", file);
        await Api.CallAsync("PATCH", "portfolios/grouped", new { joint = new { by = "desk" } });
        using var folder = new ScratchFolder();
        File.WriteAllBytes(folder.File("prices.csv"), ApiClient.Prices(..Rows));
        File.WriteAllBytes(folder.File("book.csv"), file);

        foreach (var filter in new[] { false, true })
        {
            var served = await Api.GetAsync($"portfolios/grouped/probability?any=30,25&filter={filter}");

            string[] flags = ["--values=prices", "--by=desk", .. filter ? new[] { "--filter" } : []];
            await Evt.JsonAsync(
            [
                "joint", "fit", folder.File("prices.csv"), "--positions", folder.File("book.csv"),
                "--out", folder.File("model.json"), .. flags,
            ]);
            var direct = await Evt.JsonAsync(["joint", "prob", folder.File("model.json"), "--any=30,25"]);
            AssertClose((double)direct["probability"]!, served["probability"]);
        }

        var calibration = await Api.CallAsync("POST", "portfolios/grouped/calibrations", new { });
        Assert.Equal("desk", (string?)calibration["resolved"]!["calibration"]!["by"]);
        (await Api.SendAsync("POST", $"jobs/{calibration["id"]}/cancel")).Dispose();
    }
}
