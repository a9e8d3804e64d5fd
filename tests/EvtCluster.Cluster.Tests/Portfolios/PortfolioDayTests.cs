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
    public async Task A_what_if_saves_nothing_and_shows_what_saving_its_patch_then_gives()
    {
        await Api.PutBookAsync("tried", limits: new { forecastExpectedShortfall = 1e6 }, rows: Rows);
        var trade = new { positions = new { GE = (int?)null, KO = 9e7, AA = -1e5 } };
        var before = await Api.GetAsync("portfolios/tried");

        var tried = await Api.CallAsync("POST", "portfolios/tried/forecast/what-if", trade);

        Assert.Equal(before.ToJsonString(), (await Api.GetAsync("portfolios/tried")).ToJsonString());
        Assert.Equal(["kept"], Strings(tried["before"]!["limits"], "state"));
        Assert.Equal(["breached"], Strings(tried["after"]!["limits"], "state"));
        await Api.CallAsync("PATCH", "portfolios/tried", trade);
        Assert.Equal(
            (await Api.GetAsync("portfolios/tried/forecast"))["rows"]!.ToJsonString(),
            tried["after"]!["forecast"]!["rows"]!.ToJsonString());
        await Api.AssertRefusedAsync(
            HttpStatusCode.BadRequest,
            "changes only",
            "POST",
            "portfolios/tried/forecast/what-if",
            new { dataset = "x" });
    }

    [Theory]
    [InlineData("explain")]
    [InlineData("hedges")]
    public async Task A_tail_s_share_is_not_taken_for_a_level(string query)
    {
        await Api.PutBookAsync("tail", new { IBM = 1e6 }, rows: Rows);

        await Api.AssertRefusedAsync(
            HttpStatusCode.BadRequest, "not their tails", "GET", $"portfolios/tail/{query}?level=0.01");
    }

    [Fact]
    public async Task A_hedge_s_effect_is_that_of_its_trade()
    {
        await Api.PutBookAsync("hedged", rows: Rows);
        var hedge = (await Api.GetAsync("portfolios/hedged/hedges"))["hedges"]![0]!;

        var trade = new { positions = new { IBM = 2e6 * (1 + (double)hedge["resize"]!) } };
        var tried = await Api.CallAsync("POST", "portfolios/hedged/forecast/what-if", trade);

        AssertClose(tried["after"]!["forecast"].First(), hedge["expectedShortfall"], 1e-6);
        Assert.True((double)hedge["change"]! < 0);
    }

    [Fact]
    public async Task Named_scenarios_apply_past_dates_or_typed_shocks_and_keep_the_fit()
    {
        await Api.PutBookAsync("shocked", new { IBM = 1e6, GE = -5e5 }, rows: Rows);
        var fit = (await Api.GetAsync("portfolios/shocked"))["snapshot"]!.ToJsonString();
        var scenarios = new
        {
            week = new { from = Day(10), to = Day(11) },
            crash = new { shocks = new { IBM = -0.2, ge = -0.1, IMB = 1 } },
            percent = new { shocks = new { IBM = -20 } },
        };

        var saved = await Api.CallAsync("PATCH", "portfolios/shocked", new { scenarios, title = "Shocked" });

        var losses = (await Api.GetAsync("portfolios/shocked/named-scenarios"))["scenarios"]!;
        AssertClose(
            Enumerable.Range(10, 2).Sum(row => (5e5 * Return("GE", row)) - (1e6 * Return("IBM", row))),
            losses[0]!["loss"]);
        AssertClose(150_000, losses[1]!["loss"]);
        Assert.Contains("'IMB'", Assert.Single(Strings(losses[1]!["warnings"], "message")), StringComparison.Ordinal);
        Assert.Null(losses[2]!["loss"]);
        Assert.Equal(fit, saved["snapshot"]!.ToJsonString());
    }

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
