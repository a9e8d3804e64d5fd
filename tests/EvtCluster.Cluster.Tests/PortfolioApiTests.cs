using System.Globalization;
using System.Net;

namespace EvtCluster.Cluster.Tests;

public sealed class PortfolioApiTests(SharedService shared) : IClassFixture<SharedService>
{
    private ApiClient Api => shared.Service.Admin;

    [Fact]
    public async Task The_sample_books_risk_is_that_of_an_independent_fit()
    {
        var book = File.ReadLines(Repository.Sample("dow30-book.csv")).Skip(1).Select(line => line.Split(','))
            .ToDictionary(cells => cells[0], cells => double.Parse(cells[1], CultureInfo.InvariantCulture));
        await Api.PutBookAsync("sample", book);

        var renyi = (await Api.GetAsync("portfolios/sample/risk?levels=0.99"))["rows"]![0]!;
        var transport = (await Api.GetAsync("portfolios/sample/risk?levels=0.975&ball=wasserstein&delta=1000"))[
            "rows"]![0]!;

        // From SciPy, as in tests/data/reference-cases.json.
        Assert.Equal(434382.892, (double)renyi["valueAtRisk"]!, 50.0);
        Assert.Equal(689512.784, (double)renyi["robustExpectedShortfall"]!, 100.0);
        Assert.Equal(485906.726, (double)transport["robustExpectedShortfall"]!, 50.0);
    }

    [Theory]
    [InlineData("model=gev&block=month&return-periods=120")]
    [InlineData("model=garch-pot&horizon=10")]
    [InlineData("threshold=auto&delta=auto&order=auto&interval=bootstrap")]
    [InlineData("method=pwm&thresholdQuantile=0.9&decluster=3&order=cv")]
    public async Task Every_option_of_evt_risk_works_on_a_portfolio(string query)
    {
        await Api.CallAsync("PUT", "datasets/one?values=prices", ApiClient.Prices(..));
        await Api.CallAsync("PUT", "portfolios/one", new { dataset = "one", column = "KO", risk = new { } });

        var served = await Api.GetAsync($"portfolios/one/risk?{query}");

        var flags = query.Replace("thresholdQuantile", "threshold-quantile", StringComparison.Ordinal)
            .Split('&').Select(
            pair => $"--{pair}");
        var direct = await Evt.JsonAsync(
            ["risk", "samples/dow30-prices.csv", "--values", "prices", "--column", "KO", .. flags]);
        Assert.Equal(direct["rows"]!.ToJsonString(), served["rows"]!.ToJsonString());
    }

    [Fact]
    public async Task A_what_if_of_twice_the_book_has_twice_the_risk_and_saves_nothing()
    {
        await Api.PutBookAsync("doubled", rows: 800);
        var before = await Api.GetAsync("portfolios/doubled/risk");

        var other = await Api.CallAsync(
            "POST", "portfolios/doubled/what-if",
            new { positions = ApiClient.SmallBook.ToDictionary(held => held.Key, held => 2 * held.Value) });

        Assert.Equal(
            2,
            (double)other["rows"]![1]!["expectedShortfall"]! / (double)before["rows"]![1]!["expectedShortfall"]!,
            1e-6);
        Assert.Equal(before.ToJsonString(), (await Api.GetAsync("portfolios/doubled/risk")).ToJsonString());
    }

    [Fact]
    public async Task Scenarios_follow_the_joint_probabilities()
    {
        await Api.PutBookAsync("joint", rows: 800);

        var exact = (double)(await Api.GetAsync("portfolios/joint/probability?below=60000,20000,35000"))[
            "probability"]!;
        var draws = (await Api.Http.GetStringAsync("portfolios/joint/scenarios?count=40000")).TrimEnd().Split('\n')
            .Skip(1)
            .Select(line => Array.ConvertAll(line.Split(','), cell => double.Parse(cell, CultureInfo.InvariantCulture)))
            .ToArray();

        Assert.InRange(exact, 0.1, 0.9);
        Assert.Equal(exact, draws.Count(draw => draw is [< 60000, < 20000, < 35000]) / 40000.0, 0.01);
    }

    [Fact]
    public async Task A_refused_change_leaves_the_portfolio_as_it_was()
    {
        await Api.PutBookAsync("steady", rows: 600);
        var before = await Api.GetAsync("portfolios/steady");

        await Refused("IBN", "PUT", "portfolios/steady", new { dataset = "steady", positions = new { IBN = 1 } });
        await Refused("positons", "PUT", "portfolios/steady", new { dataset = "steady", positons = new { IBM = 1 } });
        await Refused(
            "limit", "PUT", "portfolios/steady", new { dataset = "steady", limits = new { valueAtRisk = -1 } });
        await Refused("1.5", "GET", "portfolios/steady/risk?levels=1.5");
        await Refused("levles", "GET", "portfolios/steady/risk?levles=0.99");
        await Refused("-1", "POST", "portfolios/steady/sweeps", new { deltas = new[] { -1 } });
        await Refused("20000", "POST", "portfolios/steady/sweeps", new { deltas = Enumerable.Range(0, 5000) });
        await Refused("count", "GET", "portfolios/steady/scenarios?count=100000000");
        await Refused("blocks", "GET", "portfolios/steady/scenarios?blocks=-1");
        await Api.AssertRefusedAsync(
            HttpStatusCode.NotFound, "no dataset 'gone'", "PUT", "portfolios/steady", new { dataset = "gone" });

        Assert.Equal(before.ToJsonString(), (await Api.GetAsync("portfolios/steady")).ToJsonString());

        Task Refused(string words, string method, string path, object? body = null) =>
            Api.AssertRefusedAsync(HttpStatusCode.BadRequest, words, method, path, body);
    }

    [Fact]
    public async Task A_sweep_is_ordered_and_exports_its_cells_and_worst_models()
    {
        await Api.PutBookAsync("swept");
        using var accepted = await Api.SendAsync(
            "POST", "portfolios/swept/sweeps", new { levels = new[] { 0.95 }, deltas = new[] { 0, 2000, 9000 } });
        var id = accepted.Headers.Location!.OriginalString.Split('/')[^1];

        var sweep = await Api.EndedAsync(id);

        Assert.Equal(HttpStatusCode.Accepted, accepted.StatusCode);
        Grids.AssertOrdered(sweep);
        Assert.Equal(
            1 + (int)sweep["total"]!,
            (await Api.Http.GetStringAsync($"sweeps/{id}/cells.csv")).Count(letter => letter == '\n'));
        var nominal = await Api.GetAsync("portfolios/swept/model");
        var worst = await Api.GetAsync($"sweeps/{id}/worst-model?level=0.95&adversary=fixed-margins&delta=2000");
        Assert.Equal((double)nominal["margins"]![0]!["scale"]!, (double)worst["margins"]![0]!["scale"]!, 1e-3);
        Assert.NotEqual(nominal["dependence"]!.ToJsonString(), worst["dependence"]!.ToJsonString());
    }

    [Theory]
    [InlineData("backtests", "backtest")]
    [InlineData("calibrations", "calibrate")]
    public async Task A_job_spread_over_workers_gives_what_the_calculator_does(string kind, string command)
    {
        await Api.CallAsync("PUT", "datasets/walked?values=prices", ApiClient.Prices(..));
        await Api.CallAsync("PUT", "portfolios/walked", new { dataset = "walked", column = "GE", risk = new { } });

        var job = await Api.EndedAsync(await Api.StartAsync("walked", new { window = 500, level = 0.98 }, kind));

        var direct = await Evt.JsonAsync(
            command, "samples/dow30-prices.csv", "--values", "prices", "--column", "GE", "--window", "500", "--level",
            "0.98");
        Assert.True((int)job["total"]! > 1);
        Assert.All(job["result"]!.AsObject(), part =>
            Assert.Equal(direct[part.Key]?.ToJsonString(), part.Value?.ToJsonString()));
    }

    [Fact]
    public async Task A_generator_survives_a_restart_with_the_same_samples()
    {
        using var folder = new ScratchFolder();
        string[] drawn = ["", ""];
        for (var start = 0; start < 2; start++)
        {
            using var service = EvtProcess.Serve(
                ApiClient.AdminKey, "--store", folder.File("store.db"), "--devices", "cpu");
            using var api = new ApiClient(await service.UrlAsync());
            if (start == 0)
            {
                await api.CallAsync("PUT", "datasets/d?values=prices", ApiClient.Prices(..600));
                await api.CallAsync("PUT", "portfolios/p",
                    new
                    {
                        dataset = "d",
                        positions = ApiClient.SmallBook,
                        joint = new { estimator = "generator", steps = 40 },
                    });
                var sweep = await api.EndedAsync(await api.StartAsync("p",
                    new
                    {
                        levels = new[] { 0.95 },
                        deltas = new[] { 0, 3000 },
                        adversaries = new[] { "max-stable" },
                        engine = "torch",
                    }));
                Grids.AssertOrdered(sweep);
            }

            drawn[start] = await api.Http.GetStringAsync("portfolios/p/scenarios?count=50")
                + await api.Http.GetStringAsync("portfolios/p/model");
        }

        Assert.Contains("generator", drawn[0], StringComparison.Ordinal);
        Assert.Equal(drawn[0], drawn[1]);
    }
}
