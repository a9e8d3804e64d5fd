using System.Net;
using System.Text;
using System.Text.Json.Nodes;
using EvtCluster.Grains.Datasets;
using EvtCluster.Storage.Documents;
using Microsoft.Extensions.DependencyInjection;
using static EvtCluster.Cluster.Tests.SamplePrices;

namespace EvtCluster.Cluster.Tests;

/// <summary>A book from day to day: its forecast, its positions, its record and what changed.</summary>
public sealed partial class PortfolioDayTests(SharedService shared) : IClassFixture<SharedService>
{
    private const int Rows = 400, Last = Rows - 1;

    private ApiClient Api => shared.Service.Admin;

    [Theory]
    [InlineData("seed=1")]
    [InlineData("levels=0.975,0.99&delta=0.02")]
    [InlineData("as-of=1992-03-01")]
    public async Task The_forecast_is_that_of_the_command(string query)
    {
        await Api.CallAsync("PUT", "datasets/same?values=prices", ApiClient.Prices(..Rows));
        await Api.CallAsync("PUT", "portfolios/same", new { dataset = "same", column = "KO" });
        using var folder = new ScratchFolder();
        File.WriteAllBytes(folder.File("prices.csv"), ApiClient.Prices(..Rows));

        var served = await Api.GetAsync($"portfolios/same/forecast?{query}");

        var flags = query.Split('&').Select(pair => $"--{pair}");
        var direct = await Evt.JsonAsync(
            ["forecast", folder.File("prices.csv"), "--values=prices", "--column=KO", .. flags]);
        Assert.All(
            ["asOf", "rows", "contributions", "stressed", "worstDays"],
            field => Assert.Equal(direct[field]!.ToJsonString(), served[field]!.ToJsonString()));
    }

    [Fact]
    public async Task Forecast_limits_are_held_against_the_forecast_in_the_portfolio_and_its_list()
    {
        await Api.PutBookAsync("limited", rows: Rows);
        var forecast = await Api.GetAsync("portfolios/limited/forecast?levels=0.975");
        var (valueAtRisk, shortfall) = (forecast.First("valueAtRisk"), forecast.First());
        var limits = new
        {
            level = 0.975,
            forecastValueAtRisk = valueAtRisk / 0.9,
            forecastExpectedShortfall = shortfall / 1.25,
            warnAt = 0.8,
        };

        await Api.CallAsync("PATCH", "portfolios/limited", new { limits });

        var listed = (await Api.ListAsync("portfolios")).Single(portfolio => (string?)portfolio!["name"] == "limited")!;
        Assert.Equal(["warning", "breach", "stale-data"], Strings(listed["alerts"], "kind"));
        AssertClose(1.25, listed["limits"]![1]!["use"]);
        AssertClose(shortfall, listed["forecast"]!["row"]!["expectedShortfall"]);
    }

    [Fact]
    public async Task A_past_day_gives_what_was_reported_and_an_earlier_one_is_marked_as_recomputed()
    {
        await Api.PutBookAsync("past", new { IBM = 1e6 }, rows: Rows);
        var (forecast, risk) =
            (await Api.GetAsync("portfolios/past/forecast"), await Api.GetAsync("portfolios/past/risk"));
        await AppendAsync("past", ApiClient.Prices(Rows..(Rows + 3)));
        await Api.CallAsync("PUT", "portfolios/past/positions", Text("asset,exposure", "IBM,3000000"));
        await Api.CallAsync("PUT", "datasets/past?values=prices", Csv(Enumerable.Range(50, Rows - 47), "IBM"));
        await Api.CallAsync("POST", "portfolios/past/refit");

        var reported = await Api.GetAsync($"portfolios/past/forecast?asOf={Day(Last)}");
        var skipped = await Api.GetAsync($"portfolios/past/positions?asOf={Day(Rows)}");
        var early = await Api.GetAsync($"portfolios/past/forecast?asOf={Day(300)}");

        Assert.Equal(forecast["rows"]!.ToJsonString(), reported["rows"]!.ToJsonString());
        Assert.Equal(risk.First(), (await Api.GetAsync($"portfolios/past/risk?asOf={Day(Last)}")).First());
        Assert.Equal(("reported", "recomputed"), ((string?)reported["basis"], (string?)skipped["basis"]));
        AssertClose(1e6, skipped["positions"]![0]!["value"]);
        Assert.Equal((Day(300), 250), ((string?)early["asOf"], (int)early["observations"]!));
        Assert.Contains("recomputed", Strings(early["warnings"], "code"));
        var model = await Api.GetAsync($"portfolios/past/model?asOf={Day(300)}&filter=true");
        Assert.Equal(Day(300), (string?)model["nextBlock"]!["after"]);
    }

    [Fact]
    public async Task Dated_positions_are_each_in_force_from_their_day_and_an_older_file_only_fills_in_the_past()
    {
        await Api.PutBookAsync("dated", rows: Rows);
        var file = Text("date,asset,exposure", $"{Day(200)},KO,100", $"{Day(390)},KO,300");

        await Api.CallAsync("PUT", "portfolios/dated/positions", file);
        var after = await Api.CallAsync(
            "PUT", $"portfolios/dated/positions?date={Day(300)}", Text("asset,exposure", "KO,200"));

        Assert.Equal("""{"KO":300}""", after["definition"]!["positions"]!.ToJsonString());
        foreach (var (row, held) in new[] { (150, 100), (299, 100), (300, 200), (389, 200), (395, 300), (Last, 300) })
        {
            AssertClose(
                held, (await Api.GetAsync($"portfolios/dated/positions?asOf={Day(row)}"))["positions"]![0]!["value"]);
        }
    }

    [Fact]
    public async Task A_file_of_an_earlier_day_does_not_undo_a_trade_that_was_made_since()
    {
        await Api.PutBookAsync("late", new { KO = 100 }, rows: Rows);
        await AppendAsync("late", ApiClient.Prices(Rows..(Rows + 3)));
        await Api.CallAsync("PATCH", "portfolios/late", new { positions = new { KO = 300 } });

        Assert.Equal(300, await SendAsync(Rows, 200));
        AssertClose(
            200, (await Api.GetAsync($"portfolios/late/positions?asOf={Day(Rows + 1)}"))["positions"]![0]!["value"]);
        Assert.Equal(400, await SendAsync(Rows + 2, 400));

        async Task<double> SendAsync(int row, int exposure)
        {
            var file = Text("date,asset,exposure", $"{Day(row)},KO,{exposure}");
            var saved = await Api.CallAsync("PUT", "portfolios/late/positions", file);
            return (double)saved["definition"]!["positions"]!["KO"]!;
        }
    }

    [Fact]
    public async Task An_explanation_sums_to_the_change_and_a_part_without_a_cause_is_zero()
    {
        await Api.PutBookAsync("moved", new { IBM = 1e6, KO = 1e6 }, rows: Rows);
        var first = (await Api.GetAsync("portfolios/moved/forecast")).First();
        await AppendAsync("moved", ApiClient.Prices(Rows..(Rows + 1)));
        var untraded = await Api.GetAsync("portfolios/moved/explain");
        await Api.CallAsync("PATCH", "portfolios/moved", new { positions = new { IBM = 2e6, KO = 2e6 } });

        var doubled = await Api.GetAsync($"portfolios/moved/explain?level=0.99&from={Day(Last)}&to={Day(Rows)}");
        var still = await Api.GetAsync($"portfolios/moved/explain?from={Day(Rows)}&to={Day(Rows)}");

        Assert.Equal(0, (double)untraded["parts"]!["positions"]!);
        AssertClose((await Api.GetAsync("portfolios/moved/forecast")).First() - first, doubled["change"]);
        AssertClose(doubled["parts"]!.AsObject().Sum(part => (double)part.Value!), doubled["change"]);
        AssertClose(first, doubled["parts"]!["positions"], 1e-6);
        AssertClose(2 * (double)untraded["parts"]!["market"]!, doubled["parts"]!["market"], 1e-4);
        Assert.All(still["parts"]!.AsObject(), part => Assert.Equal(0, (double)part.Value!));
        await Api.AssertRefusedAsync(
            HttpStatusCode.BadRequest, "no later", "GET", $"portfolios/moved/explain?from={Day(Rows)}&to={Day(Last)}");
    }

    [Fact]
    public async Task A_move_to_another_dataset_is_explained_by_the_market_and_is_no_trade()
    {
        await Api.PutBookAsync("vendor", new { IBM = 1e6 }, rows: Rows);
        await Api.CallAsync("PUT", "datasets/rival?values=prices", Csv(Enumerable.Range(50, Rows - 49), "IBM"));

        await Api.CallAsync("PATCH", "portfolios/vendor", new { dataset = "rival" });

        var why = await Api.GetAsync($"portfolios/vendor/explain?from={Day(Last)}&to={Day(Rows)}");
        Assert.Equal(0, (double)why["parts"]!["positions"]!);
        Assert.NotEqual(0, (double)why["parts"]!["market"]!);
    }

    [Fact]
    public async Task A_book_follows_data_that_never_pauses()
    {
        await Api.PutBookAsync("fed", new { IBM = 1e6 }, rows: Rows);
        var store = shared.Service.Services.GetRequiredService<DocumentStore>();
        await Api.CallAsync("POST", "datasets/fed/rows", ApiClient.Prices(Rows..(Rows + 1)));

        await Eventually.ReadAsync(AskAgainAsync, book => (string?)book["forecast"]!["asOf"] == Day(Rows));

        // What each further append would do, without the cost of its version.
        async Task<JsonNode> AskAgainAsync()
        {
            var changes = new Changes();
            PortfolioRefits.Request(changes, ["fed"]);
            await store.CommitAsync(changes);
            return await Api.GetAsync("portfolios/fed");
        }
    }

    [Fact]
    public async Task A_body_may_have_a_byte_order_mark_and_is_refused_in_another_encoding_or_with_an_option_twice()
    {
        const string Patch = """{"title": "Zürich"}""";
        await Api.PutBookAsync("encoded", new { IBM = 1e6 }, rows: Rows);

        var saved = await Api.CallAsync("PATCH", "portfolios/encoded", Text($"\uFEFF{Patch}"));

        Assert.Equal("Zürich", (string?)saved["definition"]!["title"]);
        foreach (var broken in new[] { Encoding.Latin1.GetBytes(Patch), Text("""{"title": "\ud83d"}""") })
        {
            await Api.AssertRefusedAsync(HttpStatusCode.BadRequest, "UTF-8", "PATCH", "portfolios/encoded", broken);
        }

        var twice = Text("""{"thresholdQuantile": 0.9, "threshold-quantile": 0.9}""");
        await Api.AssertRefusedAsync(HttpStatusCode.BadRequest, "twice", "POST", "portfolios/encoded/backtests", twice);
    }

    [Fact]
    public async Task The_record_has_the_loss_of_the_shares_then_held_and_a_correction_stands_beside_it()
    {
        await Api.CallAsync("PUT", "datasets/kept?values=prices", Csv(Enumerable.Range(0, Rows), "IBM"));
        var lines = new[] { new { asset = "IBM", quantity = 1000 } };
        await Api.CallAsync("PUT", "portfolios/kept", new { dataset = "kept", lines });
        var issued = (await Api.GetAsync("portfolios/kept/forecast")).First("valueAtRisk");
        await AppendAsync("kept", Text("date,IBM", $"{Day(Rows)},{Number(Price("IBM", Last) - 5)}"));
        await Api.CallAsync("PATCH", "portfolios/kept", new { positions = new { IBM = new { quantity = -200 } } });
        Assert.Null((await Api.GetAsync("portfolios/kept/record"))["correctedLastYear"]);

        await Api.CallAsync("PUT", "datasets/kept?values=prices", Csv(Enumerable.Range(0, Rows + 2), "IBM"));
        await Api.CallAsync("POST", "portfolios/kept/refit");

        var record = await Api.GetAsync("portfolios/kept/record");
        var days = record["days"]!.AsArray();
        Assert.Equal([Day(Last), Day(Rows), Day(Rows + 1)], Strings(days, "asOf"));
        Assert.Equal(issued, (double)days[0]!["valueAtRisk"]!);
        AssertClose(5000, days[0]!["loss"]);
        AssertClose(1000 * (Price("IBM", Last) - Price("IBM", Rows)), days[0]!["corrected"]!["loss"]);
        AssertClose(200 * (Price("IBM", Rows + 1) - Price("IBM", Rows)), days[1]!["loss"]);
        Assert.Single(days[1]!["replaced"]!.AsArray());
        Assert.Null(days[2]!["loss"]);
        AssertClose(
            (await Api.GetAsync("portfolios/kept/forecast?levels=0.975")).First("valueAtRisk"),
            (await Api.GetAsync("portfolios/kept/record?level=0.975"))["days"]![2]!["valueAtRisk"]);
        Assert.Equal((1, 0), ((int)record["lastYear"]!["breaches"]!, (int)record["correctedLastYear"]!["breaches"]!));
    }

    [Fact]
    public async Task A_run_records_the_forecast_of_its_day_beside_the_one_before()
    {
        await Api.PutBookAsync("nightly", rows: Rows);
        var before = (await Api.GetAsync("portfolios/nightly/forecast")).First();
        var sweep = new { deltas = Array.Empty<int>(), orders = new[] { 2 } };
        await Api.CallAsync("PUT", "schedules/nightly", new { portfolio = "nightly", cron = "0 2 29 2 *", sweep });
        await Api.CallAsync("POST", "datasets/nightly/rows", ApiClient.Prices(Rows..(Rows + 1)));

        await Api.CallAsync("POST", "schedules/nightly/run");

        var runs = await Api.UntilAsync("portfolios/nightly/runs", page => page["items"]!.AsArray().Count == 1);
        var recorded = runs["items"]![0]!["forecast"]!;
        Assert.Equal(Day(Rows), (string?)recorded["asOf"]);
        AssertClose((await Api.GetAsync("portfolios/nightly/forecast")).First(), recorded["row"]!["expectedShortfall"]);
        AssertClose(before, recorded["previous"]!["expectedShortfall"]);
    }

    private static string[] Strings(JsonNode? items, string field) =>
        [.. items!.AsArray().Select(item => (string)item![field]!)];

    private async Task AppendAsync(string name, byte[] rows)
    {
        await Api.CallAsync("POST", $"datasets/{name}/rows", rows);
        await Api.CallAsync("POST", $"portfolios/{name}/refit");
    }
}
