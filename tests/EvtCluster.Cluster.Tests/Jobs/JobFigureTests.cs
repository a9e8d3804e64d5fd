using System.Text.Json.Nodes;
using EvtCluster.Contracts;
using EvtCluster.Extremes.Adversaries;
using EvtCluster.Extremes.Backtesting;
using EvtCluster.Extremes.Dependence;
using EvtCluster.Grains.Jobs;

namespace EvtCluster.Cluster.Tests;

/// <summary>A job's figures are those of the same question asked in another way.</summary>
[Collection(nameof(JobRig))]
public sealed class JobFigureTests(JobRig rig)
{
    private ApiClient Api => rig.Service.Admin;

    [Fact]
    public async Task A_grid_solved_in_batches_has_the_figures_of_single_queries()
    {
        var radii = Enumerable.Range(1, 130).Select(step => step / 1000.0);
        var grid = new { levels = new[] { 0.98, 0.99 }, adversaries = Array.Empty<string>(), renyiDeltas = radii };

        var cells = (await Api.EndedAsync(await Api.StartAsync("book", grid)))["cells"]!.AsArray();

        Assert.Equal(2 * 2 * 130, cells.Count);
        foreach (var cell in new[] { cells[0]!, cells[129]!, cells[300]!, cells[^1]! })
        {
            var risk = await Api.GetAsync(
                $"portfolios/book/risk?levels={cell["level"]}&order={cell["order"]}&delta={cell["delta"]}");
            Assert.Equal((double?)risk["rows"]![0]!["robustValueAtRisk"], (double)cell["valueAtRisk"]!);
        }
    }

    [Fact]
    public async Task The_check_of_a_grid_refuses_an_adversary_that_gains_nothing()
    {
        var sweep = await Api.EndedAsync(await Api.StartAsync("book", Grids.Trained(0, 500)));
        Grids.AssertOrdered(sweep);

        var cell = sweep["cells"]![1]!;
        (cell["value"], cell["cost"]) = (cell["nominal"]!.DeepClone(), 0.0);

        Assert.ThrowsAny<Xunit.Sdk.XunitException>(() => Grids.AssertOrdered(sweep));
    }

    [Fact]
    public async Task A_result_is_found_by_its_options_and_not_by_being_the_newest()
    {
        await Api.PutBookAsync("tested", rows: 600);
        var fit = (await rig.Get<IGrainFactory>().GetGrain<IPortfolioGrain>("tested").GetAsync()).Snapshot;
        var typed = JobRequest.Of(new BacktestJobOptions(new BacktestOptions { Level = 0.95, Window = 400 }));
        var own = await Api.StartAsync("tested", new { level = 0.99, refit = 50 }, "backtests");
        var other = (await rig.Get<JobLauncher>().StartAsync("tested", typed, new JobOrigin { By = "desk" })).Id;
        await Api.EndedAsync(own);

        Assert.Equal(400, (int)(await Api.EndedAsync(other))["resolved"]!["backtest"]!["window"]!);
        Assert.Equal(own, await FoundAsync(JobRequest.Of(JobKind.Backtest)));
        Assert.Equal(other, await FoundAsync(typed));
        Assert.Null(await FoundAsync(JobRequest.Of(JobKind.Backtest, new() { ["model"] = "historical" })));

        async Task<string?> FoundAsync(JobRequest request) =>
            (await rig.Get<JobResults>().FindAsync("tested", fit, 0.99, request))?.Job.Id;
    }

    [Fact]
    public async Task A_filtered_sweep_surrounds_the_next_blocks_model_and_the_forecast()
    {
        var grid =
            new { levels = new[] { 0.99 }, deltas = new[] { 0, 700 }, renyiDeltas = new[] { 0.02 }, filter = true };

        var sweep = await Api.EndedAsync(await Api.StartAsync("book", grid));

        Grids.AssertOrdered(sweep);
        var model = await Api.GetAsync("portfolios/book/model?filter=true");
        var unaltered = await Api.GetAsync($"sweeps/{sweep["id"]}/worst-model?level=0.99&adversary=max-stable&delta=0");
        Assert.Equal(model.ToJsonString(), unaltered.ToJsonString());
        var direct = StressTest.ClosedForms(
            JointModel.Parse(model.ToJsonString()), [new() { Level = 0.99, Delta = 0 }]);
        Assert.Equal(direct[0].Nominal, (double)sweep["cells"]![0]!["nominal"]!);
        var forecast = (await Api.GetAsync("portfolios/book/forecast?levels=0.99&delta=0.02"))["rows"]![0]!;
        var ball = sweep["cells"]!.AsArray().First(cell => (double?)cell!["order"] == 2)!;
        Assert.Equal((double)forecast["robustExpectedShortfall"]!, (double)ball["value"]!, tolerance: 1e-3);
    }

    [Fact]
    public async Task A_run_starts_its_further_jobs_and_a_joint_backtest_has_the_figures_of_the_command()
    {
        Dictionary<string, string> flags = new()
        {
            ["filter"] = "true",
            ["window"] = "60",
            ["refit"] = "30",
            ["adversary"] = "max-stable",
            ["delta"] = "2000",
        };
        var jobs = new object[]
        {
            new { kind = "joint-backtest", flags },
            new { kind = "sweep", flags = new { filter = "true", adversaries = "none" } },
        };
        await Api.CallAsync(
            "PUT", "schedules/joint", new { portfolio = "book", cron = "0 0 29 2 *", sweep = Grids.Quick, jobs });

        await Api.CallAsync("POST", "schedules/joint/run");

        var run = (await Api.UntilAsync("schedules/joint", schedule => schedule["lastRun"] is not null))["lastRun"]!;
        Assert.True((bool)(await Api.GetAsync($"sweeps/{run["jobs"]![1]}"))["grid"]!["filter"]!);
        Assert.False((bool)(await Api.GetAsync($"sweeps/{run["sweep"]}"))["grid"]!["filter"]!);
        var job = await Api.GetAsync($"joint-backtests/{run["jobs"]![0]}");
        var command = await CommandAsync(["joint", "backtest"], flags);
        Assert.True((int)job["total"]! > 1);
        Assert.Equal(command["days"]!.ToJsonString(), job["result"]!["days"]!.ToJsonString());
    }

    [Theory]
    [InlineData("backtest", "backtests", "days")]
    [InlineData("calibrate", "calibrations", "renyi", "adversaries")]
    public async Task A_job_on_the_forecast_model_has_the_figures_of_its_command(
        string verb, string collection, params string[] fields)
    {
        Dictionary<string, string> flags =
            new() { ["model"] = "blend-pot", ["level"] = "0.975", ["window"] = "400", ["refit"] = "100" };
        if (verb == "calibrate")
        {
            (flags["adversaries"], flags["filter"]) = ("unconstrained", "true");
        }
        else
        {
            flags["delta"] = "0.02";
        }

        var job = await Api.EndedAsync(await Api.StartAsync("book", flags, collection));

        var command = await CommandAsync([verb], flags);
        Assert.All(
            fields, field => Assert.Equal(command[field]!.ToJsonString(), job["result"]![field]!.ToJsonString()));
    }

    /// <summary>What a calculator prints for the rig's book.</summary>
    private static async Task<JsonNode> CommandAsync(string[] command, Dictionary<string, string> flags)
    {
        using var folder = new ScratchFolder();
        File.WriteAllBytes(folder.File("prices.csv"), ApiClient.Prices(..600));
        var book = folder.Write("book.csv", "asset,exposure\nIBM,2e6\nGE,-1e6\nKO,1.5e6\n");
        return await Evt.JsonAsync(
        [
            .. command, folder.File("prices.csv"), "--values", "prices", "--positions", book,
            .. flags.SelectMany(flag => new[] { $"--{flag.Key}", flag.Value }).Where(word => word != "true"),
        ]);
    }
}
