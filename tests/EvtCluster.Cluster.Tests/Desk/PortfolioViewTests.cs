using System.Globalization;
using System.Net;
using System.Text.Json.Nodes;
using static EvtCluster.Cluster.Tests.Shown;

namespace EvtCluster.Cluster.Tests;

/// <summary>What the pages, the report and the workbook say of a portfolio, against the API's own answers.</summary>
public sealed class PortfolioViewTests(SharedService shared) : IClassFixture<SharedService>
{
    private const string Verdict = "the record of the portfolio's own model", Advice = "Recommended Rényi δ";
    private const int Rows = 1400;

    private ApiClient Api => shared.Service.Admin;

    [Fact]
    public async Task Only_a_job_of_the_portfolios_own_book_model_level_and_window_speaks_for_it()
    {
        await Api.PutBookAsync("own", rows: Rows);
        await RunForeignJobsAsync();
        Assert.All(await SpokenAsync(), words => Assert.DoesNotMatch($"{Verdict}|{Advice}", words));

        var backtest = (await RunAsync("own", "backtests", new { }))["result"]!;
        var advice = (await RunAsync("own", "calibrations", new { }))["result"]!["renyi"]!;
        var before = await SpokenAsync();
        await RunForeignJobsAsync();

        var delta = ((double?)advice["delta"])?.ToString("G6", CultureInfo.InvariantCulture) ?? "none";
        Assert.All(before, words =>
        {
            AssertInOrder(words, $"{Verdict}, pot.", $"{backtest["breaches"]}");
            Assert.Contains($"{Advice}: {delta}.", words, StringComparison.Ordinal);
        });
        Assert.Equal(before, await SpokenAsync());

        await Api.CallAsync("PATCH", "portfolios/own", new { positions = new { IBM = 3e6 } });
        Assert.All(await SpokenAsync(), words => Assert.DoesNotMatch($"{Verdict}|{Advice}", words));

        async Task<string[]> SpokenAsync() =>
        [
            await Api.WordsAsync("portfolios/own/report"),
            await Api.WordsAsync("/portfolios/own/backtest") + await Api.WordsAsync("/portfolios/own/tail"),
        ];

        async Task RunForeignJobsAsync()
        {
            await RunAsync("own", "backtests", new { model = "historical" });
            await RunAsync("own", "backtests", new { level = 0.975 });
            await RunAsync("own", "backtests", new { window = 800 });
            await RunAsync("own", "calibrations", new { level = 0.975 });
            await RunAsync("own", "calibrations", new { window = 800 });
        }
    }

    [Fact]
    public async Task The_list_the_page_and_the_report_open_with_the_forecast_and_name_the_long_run()
    {
        await PutAsync("first", new { unit = "EUR", limits = new { forecastExpectedShortfall = 400_000 } });
        var forecast = await Api.GetAsync("portfolios/first/forecast?levels=0.99");
        var (next, longRun) = (forecast["rows"]![0]!, (await Api.GetAsync("portfolios/first"))["headline"]!);
        string[] figures = [Amount(next["valueAtRisk"]), Amount(next["expectedShortfall"])];
        var (use, light) =
            ($"{(double)next["expectedShortfall"]! / 4000:F0}%", (string)forecast["backtest"]!["trafficLight"]!);

        AssertInOrder(
            await Api.WordsAsync("/"), [" first ", "EUR", .. figures, use, light, Amount(longRun["valueAtRisk"])]);
        foreach (var path in (string[])["/portfolios/first", "portfolios/first/report"])
        {
            var words = await Api.WordsAsync(path);
            AssertInOrder(
                words,
                [
                    .. figures, $"EUR, the day after {forecast["asOf"]}", light, $"Limit use {use}",
                    Amount(next["undiversifiedShortfall"]), "against the losses that followed",
                    "In the long run", Amount(longRun["valueAtRisk"]),
                ]);
            Assert.DoesNotContain("loss units", words, StringComparison.Ordinal);
        }
    }

    [Fact]
    public async Task A_blocks_figure_names_its_horizon_and_a_limit_without_a_figure_is_not_computed()
    {
        var risk = new { model = "gev", block = "week" };
        await PutAsync("weekly", new { risk, limits = new { stressExpectedShortfall = 1 } });
        var portfolio = await Api.GetAsync("portfolios/weekly");
        var ofBlock = Amount(portfolio["headline"]!["valueAtRisk"]);

        var (list, page) = (await Api.WordsAsync("/"), await Api.WordsAsync("/portfolios/weekly"));

        AssertInOrder(list, " weekly ", "next day", "not computed", $"{ofBlock} the worst day of a");
        AssertInOrder(page, "not computed", "neither kept nor breached", "Loss in the worst day of a", ofBlock);
        Assert.DoesNotContain(portfolio["alerts"]!.AsArray(), alert => (string?)alert!["kind"] == "breach");
    }

    [Fact]
    public async Task The_long_run_figures_are_at_the_level_of_the_limits_when_the_model_names_none()
    {
        await PutAsync("level", new { risk = new { thresholdQuantile = 0.9 }, limits = new { level = 0.95 } });
        var headline = (await Api.GetAsync("portfolios/level"))["headline"]!;

        AssertInOrder(
            await Api.WordsAsync("/portfolios/level"),
            $"exceeds {Amount(headline["valueAtRisk"])} with probability 5%");
    }

    [Fact]
    public async Task The_next_blocks_stress_comes_first_and_a_probability_is_given_under_both_models()
    {
        await PutAsync("joint", new { });
        List<string> worst = [];
        List<string> chances = [];
        foreach (var filter in (bool[])[true, false])
        {
            string[] adversaries = ["max-stable"];
            var grid = new { levels = new[] { 0.99 }, deltas = new[] { 900 }, adversaries, filter };
            var cells = (await RunAsync("joint", "sweeps", grid))["cells"]!.AsArray();
            worst.Add(Amount(cells.Single(cell => cell!["adversary"] is not null)!["value"]));
            var asked = await Api.GetAsync($"portfolios/joint/probability?any=IBM=9e4{(filter ? "&filter=true" : "")}");
            chances.Add(((double)asked["probability"]!).ToString("G6", CultureInfo.InvariantCulture));
        }

        foreach (var path in (string[])["/portfolios/joint", "portfolios/joint/report"])
        {
            var words = await Api.WordsAsync(path);
            var beforeLongRun = words[..words.IndexOf(worst[1], StringComparison.Ordinal)];
            AssertInOrder(beforeLongRun, "stress ES of the week after", worst[0], "In the long run");
        }

        AssertInOrder(
            await Api.WordsAsync("/portfolios/joint/dependence?losses=IBM=9e4&event=any+is+exceeded"), [.. chances]);
    }

    [Fact]
    public async Task The_workbook_has_the_figures_as_numbers_and_a_name_like_a_formula_as_text()
    {
        object[] lines = [new { id = "=1+1", asset = "IBM", exposure = 2e6 }, new { asset = "GE", quantity = -1000 }];
        await PutAsync("sheets", new { positions = (object?)null, lines, limits = new { forecastValueAtRisk = 5e5 } });
        var forecast = await Api.GetAsync("portfolios/sheets/forecast");
        var change = await Api.GetAsync("portfolios/sheets/explain");

        var sheets = await SheetsAsync("sheets");

        Assert.Equal(forecast.First(), (double)sheets["Summary"].Row("1. ES")[1]!, 1e-6);
        Assert.Equal(forecast.First("valueAtRisk") / 5e5, (double)sheets["Summary"].Row("99% forecast VaR")[4]!, 1e-9);
        Assert.Contains(2e6, sheets["Positions"].Row("=1+1"));
        Assert.Contains(sheets["Positions"].Row("GE").OfType<double>(), value =>
            Math.Abs(value + (1000 * SamplePrices.Price("GE", Rows - 1))) < 1e-6);
        Assert.Equal(
            (double)change["parts"]!["market"]!,
            (double)sheets["Why it changed"].Row("Market: new and corrected data")[1]!,
            1e-6);
        await Api.AssertRefusedAsync(
            HttpStatusCode.BadRequest, "colour", "GET", "portfolios/sheets/export.xlsx?colour=1");
    }

    [Fact]
    public async Task Every_tab_opens_for_a_roll_up_a_past_day_and_a_short_undated_series()
    {
        await PutAsync("left", new { });
        await PutAsync("right", new { positions = new { IBM = -5e5 } });
        await Api.CallAsync("PUT", "portfolios/both", new { children = new[] { "left", "right" } });
        var gains = Enumerable.Range(1, 230).Select(row => SamplePrices.Number(SamplePrices.Return("GE", row)));
        await Api.CallAsync("PUT", "datasets/brief?values=pnl", SamplePrices.Text(["pnl", .. gains]));
        await Api.CallAsync("PUT", "portfolios/brief", new { dataset = "brief" });
        string[] tabs =
        [
            "", "/positions", "/change", "/record", "/what-if", "/alerts", "/contributions", "/dependence", "/tail",
            "/backtest", "/runs", "/settings", "/compare",
        ];
        var day = SamplePrices.Day(1200);

        foreach (var (name, query) in new[] { ("both", ""), ("both", $"?asOf={day}"), ("brief", "") })
        {
            foreach (var tab in tabs)
            {
                Assert.DoesNotMatch("NaN|`", await Api.WordsAsync($"/portfolios/{name}{tab}{query}"));
            }

            Assert.Contains("Summary", (await SheetsAsync(name, query)).Keys);
        }

        var past = await Api.GetAsync($"portfolios/both/forecast?asOf={day}");
        AssertInOrder(
            await Api.WordsAsync($"/portfolios/both?asOf={day}"),
            $"as of {day}",
            Amount(past["rows"]![0]!["expectedShortfall"]),
            "computed afresh",
            "Benefit of diversification");
    }

    private async Task PutAsync(string name, object patch)
    {
        await Api.PutBookAsync(name, rows: Rows);
        await Api.CallAsync("PATCH", $"portfolios/{name}", patch);
    }

    private async Task<Dictionary<string, List<object?[]>>> SheetsAsync(string portfolio, string query = "") =>
        Sheets(await Api.Http.GetByteArrayAsync($"portfolios/{portfolio}/export.xlsx{query}"));

    private async Task<JsonNode> RunAsync(string portfolio, string kind, object options) =>
        await Api.EndedAsync(await Api.StartAsync(portfolio, options, kind));
}
