using System.Diagnostics;
using System.Text.RegularExpressions;
using static EvtCluster.Cluster.Tests.Shown;

namespace EvtCluster.Cluster.Tests;

/// <summary>A running service through <c>evt portfolio</c> and the manual's Python, against the calculators.</summary>
public sealed class PortfolioCommandTests(SharedService shared) : IClassFixture<SharedService>
{
    private const string Prices = "samples/dow30-prices.csv", Fund = "samples/fund-book.csv";
    private const string Rates = "samples/made-up-rates.csv";

    private ApiClient Api => shared.Service.Admin;

    [Fact]
    public async Task A_real_book_is_kept_traded_explained_and_rolled_up()
    {
        using var folder = new ScratchFolder();
        await Api.CallAsync("PUT", "datasets/prices?values=prices", ApiClient.Prices(..));
        await Api.CallAsync("PUT", "datasets/rates?values=prices", SampleBook.Rates);
        var local = await Evt.JsonAsync(
            "forecast", Prices, "--values", "prices", "--positions", Fund, "--base", "USD", "--fx", Rates);
        var shortfall = Amount(local["rows"]![0]!["expectedShortfall"]);

        AssertInOrder(
            await RunAsync(
                $"put fund --dataset prices --positions {Fund} --base USD --fx rates --limit-forecast-es 1,000"),
            $"ES {shortfall} USD in the next day",
            "Long run",
            "breach");
        AssertInOrder(await RunAsync("positions fund"), "yen-loan", "-545,455", "JPY");
        var alert = (await Api.ListAsync("portfolios/fund/alerts")).First(one => (string?)one!["kind"] == "breach")!;
        AssertInOrder(await RunAsync($"acknowledge fund {alert["id"]} --comment known"), "acknowledged", ": known");

        // 40,000 shares are held, and 150 futures of 100 sold.
        var fall = 0.1 * 25_000 * SamplePrices.Price("JPM", 2528);
        AssertInOrder(await RunAsync("scenario fund banks --shock JPM=-10%"), "banks", Amount(fall));

        var tried = await RunAsync("what-if fund --size citi=0 --size jpm=20k");
        await RunAsync("trade fund --size citi=0 --size jpm=20k");
        var traded = Amount((await Api.GetAsync("portfolios/fund/forecast"))["rows"]![0]!["expectedShortfall"]);
        AssertInOrder(tried, shortfall, traded, "Nothing was saved");
        Assert.NotEqual(shortfall, traded);
        AssertInOrder(await RunAsync("explain fund"), "Positions", "Market", "Model", traded);
        AssertInOrder(await RunAsync("record fund"), "2001-01-02", traded);
        AssertInOrder(await RunAsync("hedges fund"), traded, "jpm");

        await Api.CallAsync(
            "PUT", "portfolios/pair", new { dataset = "prices", positions = ApiClient.SmallBook, unit = "USD" });
        await RunAsync("put firm --children fund,pair");
        AssertInOrder(await RunAsync("children firm"), "fund", "Benefit of diversification");
        AssertInOrder(await RunAsync("compare fund pair"), "fund", "pair", traded);
        await RunAsync($"export fund --out {folder.File("fund.xlsx")}");
        var sheets = Sheets(File.ReadAllBytes(folder.File("fund.xlsx")));
        Assert.Equal(fall * 5 / 25, (double)sheets["Hedges and scenarios"].Row("banks")[2]!, 1e-6);

        (await Evt.RunAsync(Portfolio("set fund --unit USD --if-revision 1"))).AssertRefused("fund");
        (await Evt.RunAsync(Portfolio("trade fund --size jpm=1,5"))).AssertRefused("jpm", "1,5");
    }

    [Fact]
    public async Task The_manuals_python_sends_a_data_frame_and_reads_the_forecast()
    {
        var python = Prerequisite.Program("python3", "/usr/bin");
        var imports = await Evt.RunAsync(Started(python, "-c", "import pandas, requests"));
        Assert.SkipUnless(imports.ExitCode == 0, "Python lacks pandas or requests.");
        var manual = File.ReadAllText(Path.Combine(Repository.Root, "docs", "service.md"));
        var example = Regex.Match(manual, "```python\n(.*?)```\\s+prints `(.*?)`", RegexOptions.Singleline);

        var run = await Evt.RunAsync(Started(python, "-c", example.Groups[1].Value));

        Assert.True(run.ExitCode == 0, run.Error);
        Assert.Equal(example.Groups[2].Value, run.Output.Trim());
        var local = await Evt.JsonAsync(
            "forecast", Prices, "--values", "prices", "--positions", "samples/dow30-book.csv");
        Assert.EndsWith(Amount(local["rows"]![0]!["expectedShortfall"]), run.Output.Trim(), StringComparison.Ordinal);
    }

    private ProcessStartInfo Started(string program, params string[] arguments)
    {
        var start = Evt.StartInfo(arguments);
        start.FileName = program;
        start.Environment["EVT_CLUSTER"] = shared.Service.Url.ToString().TrimEnd('/');
        start.Environment["EVT_KEY"] = ApiClient.AdminKey;
        return start;
    }

    private ProcessStartInfo Portfolio(string line) =>
        Started(Evt.StartInfo().FileName, ["portfolio", .. line.Split(' ')]);

    private async Task<string> RunAsync(string line)
    {
        var run = await Evt.RunAsync(Portfolio(line));
        Assert.True(run.ExitCode == 0, $"{line}: {run.Error}");
        return run.Output;
    }
}
