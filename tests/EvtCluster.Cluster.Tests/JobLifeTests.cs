using System.Collections.Concurrent;
using System.Net;
using System.Text.Json.Nodes;
using EvtCluster.Contracts;
using EvtCluster.Extremes.Adversaries;
using EvtCluster.Extremes.Backtesting;
using EvtCluster.Extremes.Dependence;
using EvtCluster.Grains;
using EvtCluster.Grains.Jobs;
using EvtCluster.Grains.Schedules;
using EvtCluster.Grains.Silos;
using EvtCluster.Grains.Workers;
using EvtCluster.Grains.Writes;
using Microsoft.Extensions.DependencyInjection;

namespace EvtCluster.Cluster.Tests;

/// <summary>Jobs and schedules when something else happens to them, their portfolio or their data.</summary>
public sealed class JobLifeTests(JobLifeTests.Rig rig) : IClassFixture<JobLifeTests.Rig>
{
    private const string EndlessBootstrap = "model=garch-pot&interval=bootstrap&resamples=100000";

    private ApiClient Api => rig.Service.Admin;

    [Fact]
    public async Task Retrying_a_running_job_repeats_its_failed_cell_and_no_other()
    {
        using var gate = new ManualResetEventSlim();
        rig.Steps[101] = gate.Wait;
        rig.Steps[102] = _ => throw new InvalidOperationException("out of memory");
        var id = await Api.StartAsync("book", Grids.Trained(101, 102, 103));
        await Api.UntilAsync($"jobs/{id}/status", job => job["failures"]!.AsArray().Count + (int)job["finished"]! == 2);

        rig.Steps.TryRemove(102, out _);
        await Api.CallAsync("POST", $"jobs/{id}/retry");
        await Api.UntilAsync($"jobs/{id}/status", job => (int)job["finished"]! == 2);
        gate.Set();

        Grids.AssertOrdered(await Api.EndedAsync(id));
        Assert.Equal([1, JobProgress.MaxTries + 1, 1], new[] { 101, 102, 103 }.Select(rig.Engine.Calls));
    }

    [Fact]
    public async Task A_large_grid_of_closed_forms_lets_other_work_pass_and_stops_when_it_is_cancelled()
    {
        // Each level costs a simulation of its own.
        var levels = Enumerable.Range(0, 20_000).Select(step => 0.9 + (step * 4e-6));
        var grid =
            new { levels, deltas = new[] { 1 }, adversaries = new[] { "unconstrained" }, orders = Array.Empty<int>() };
        var large = await Api.StartAsync("book", grid);
        await Api.UntilAsync($"jobs/{large}/status", job => (int)job["finished"]! > 0);

        await Api.EndedAsync(await Api.StartAsync("book", Grids.Quick));
        await Api.PutBookAsync("passer", rows: 600);
        var cancelled = await Api.CallAsync("POST", $"jobs/{large}/cancel");

        await Eventually.TrueAsync(() => rig.Get<WorkerPool>().Running == 0);
        var cells = (await Api.GetAsync($"jobs/{large}"))["cells"]!.AsArray().Count;
        Assert.Equal((int)cancelled["finished"]!, cells);
        Assert.InRange(cells, 1, 19_999);
    }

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
    public async Task A_job_that_was_being_started_when_its_portfolio_was_deleted_is_refused()
    {
        await Api.PutBookAsync("doomed", rows: 600);
        await Api.EndedAsync(await Api.StartAsync("doomed", Grids.Quick));
        var target = JobTarget.Of(await rig.Get<IGrainFactory>().GetGrain<IPortfolioGrain>("doomed").GetAsync());
        await Api.CallAsync("DELETE", "portfolios/doomed");

        var refusal = await Assert.ThrowsAsync<RefusalException>(() =>
            rig.Get<JobLauncher>().StartAsync(target, JobRequest.Of(JobKind.Sweep), new JobOrigin { By = "late" }));

        Assert.Equal(Refusal.NotFound, refusal.Reason);
        Assert.Empty(await Api.ListAsync("jobs?portfolio=doomed"));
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

    [Fact]
    public async Task Downloads_that_are_not_read_hold_no_thread_and_one_that_is_read_is_whole()
    {
        var computing = rig.Get<Computing>();
        var stalled = await Task.WhenAll(Enumerable.Range(0, 3).Select(_ =>
            Api.Http.GetAsync("portfolios/book/scenarios?count=3000000", HttpCompletionOption.ResponseHeadersRead)));
        Assert.All(stalled, download => Assert.True(download.IsSuccessStatusCode));
        await Eventually.TrueAsync(() => computing.RunningQueries == 0);
        Array.ForEach(stalled, download => download.Dispose());

        var longer = await Api.Http.GetStringAsync("portfolios/book/scenarios?count=20000&seed=5");

        using var direct = new StringWriter();
        var model = JointModel.Parse((await Api.GetAsync("portfolios/book/model")).ToJsonString());
        Scenarios.WriteCsv(model, 20_000, blocks: 1, seed: 5, direct);
        Assert.Equal(direct.ToString(), longer);
    }

    [Fact]
    public async Task Abandoned_bootstraps_stop_and_meanwhile_another_key_is_answered()
    {
        var computing = rig.Get<Computing>();
        using var other = new ApiClient(rig.Service.Url, await Api.KeyAsync("bystander", "viewer"));
        using var leaving = new CancellationTokenSource();
        var bootstraps = Enumerable.Range(1, Computing.QueryThreads + 2)
            .Select(seed => Api.Http.GetAsync($"portfolios/book/risk?{EndlessBootstrap}&seed={seed}", leaving.Token))
            .ToArray();
        await Eventually.TrueAsync(() => computing.RunningQueries == Computing.QueryThreads);

        Assert.NotNull((await other.GetAsync("portfolios/book/risk?levels=0.9871"))["rows"]![0]!["valueAtRisk"]);
        Assert.DoesNotContain(bootstraps, bootstrap => bootstrap.IsCompleted);
        await leaving.CancelAsync();

        // Left to themselves they would hold their threads for the whole of the time that a query is given.
        using var patience = new CancellationTokenSource(Computing.QueryTime / 2);
        await Eventually.TrueAsync(() => computing.RunningQueries == 0 || patience.IsCancellationRequested);
        Assert.Equal(0, computing.RunningQueries);
    }

    [Fact]
    public async Task A_job_started_just_after_an_append_runs_on_the_new_rows()
    {
        await Api.PutBookAsync("appended", rows: 600);
        await Api.CallAsync("POST", "datasets/appended/rows", ApiClient.Prices(600..605));

        var sweep = await Api.CallAsync("POST", "portfolios/appended/sweeps", Grids.Quick);

        Assert.Equal(2, (int)sweep["snapshot"]!["data"]!["number"]!);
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

    [Fact]
    public async Task Of_six_edits_of_one_revision_of_a_schedule_one_is_saved_and_five_are_told()
    {
        await Api.CallAsync("PUT", "schedules/edited", new { portfolio = "book", cron = "0 0 29 2 *" });
        using var editor = new ApiClient(rig.Service.Url);
        editor.Http.DefaultRequestHeaders.IfMatch.Add((await Api.SendAsync("GET", "schedules/edited")).Headers.ETag!);

        var answers = await Task.WhenAll(Enumerable.Range(1, 6).Select(
            hour =>
                editor.SendAsync("PUT", "schedules/edited", new { portfolio = "book", cron = $"0 {hour} 29 2 *" })));

        var winner = Array.IndexOf(answers, Assert.Single(answers, answer => answer.IsSuccessStatusCode));
        Assert.Equal(5, answers.Count(answer => answer.StatusCode == HttpStatusCode.PreconditionFailed));
        Assert.Equal(
            $"0 {winner + 1} 29 2 *", (string?)(await Api.GetAsync("schedules/edited"))["definition"]!["cron"]);
        await editor.AssertRefusedAsync(HttpStatusCode.PreconditionFailed, "changed", "POST", "schedules/edited/pause");
        await editor.AssertRefusedAsync(HttpStatusCode.PreconditionFailed, "changed", "DELETE", "schedules/edited");
    }

    [Fact]
    public async Task A_schedule_checks_the_callers_rights_in_its_own_write()
    {
        await Api.CallAsync("PUT", "schedules/guarded", new { portfolio = "book", cron = "0 0 29 2 *" });
        var schedule = rig.Get<IGrainFactory>().GetGrain<IScheduleControl>("guarded");

        var refusal = await Assert.ThrowsAsync<RefusalException>(
            () => schedule.DeleteAsync(new WriteConditions("neighbour") { Portfolios = ["another"] }));

        Assert.Equal(Refusal.Forbidden, refusal.Reason);
    }

    [Fact]
    public async Task Saving_a_schedule_shows_its_next_occurrences_and_says_how_its_days_combine()
    {
        var saved = await Api.CallAsync(
            "PUT", "schedules/unlucky", new { portfolio = "book", cron = "0 2 13 * FRI", timeZone = "Asia/Tokyo" });

        var upcoming = saved["upcoming"]!.AsArray().Select(time => (DateTimeOffset)time!).ToArray();
        Assert.Equal((5, (DateTimeOffset)saved["nextRun"]!), (upcoming.Distinct().Count(), upcoming[0]));
        Assert.All(upcoming, time => Assert.Equal((13, DayOfWeek.Friday, 2), (time.Day, time.DayOfWeek, time.Hour)));
        Assert.Equal("both-days", (string?)Assert.Single(saved["warnings"]!.AsArray())!["code"]);
    }

    [Fact]
    public async Task After_a_restart_no_finished_cell_is_redone_and_a_deleted_dataset_holds_nothing_up()
    {
        using var folder = new ScratchFolder();
        var first = new ScriptedEngine((request, stop) => stop.WaitHandle.WaitOne(request.Delta == 3 ? -1 : 0));
        JsonNode backtest;
        string sweep, awaited;
        await using (var before = await StartAsync(first))
        {
            var api = before.Admin;
            await api.PutBookAsync("book", rows: 600);
            backtest = await api.EndedAsync(await api.StartAsync("book", new { }, "backtests"));
            // With no GPU this run waits for its sweep.
            await api.CallAsync(
                "PUT",
                "schedules/night",
                new { portfolio = "book", cron = "0 0 29 2 *", sweep = new { device = "gpu" } });
            await api.CallAsync("POST", "schedules/night/run");
            var schedule = await api.UntilAsync("schedules/night", found => found["running"]![0]!["sweep"] is not null);
            awaited = (string)schedule["running"]![0]!["sweep"]!;
            await api.CallAsync("PUT", "datasets/other?values=prices", ApiClient.Prices(..700));
            await api.CallAsync("PUT", "portfolios/book", new { dataset = "other", positions = ApiClient.SmallBook });
            await api.CallAsync("DELETE", "datasets/book");
            sweep = await api.StartAsync("book", Grids.Trained(1, 2, 3, 4));
            await Eventually.TrueAsync(() => first.Calls(3) == 1);
        }

        var second = new ScriptedEngine((_, _) => { });
        await using var after = await StartAsync(second);

        Grids.AssertOrdered(await after.Admin.EndedAsync(sweep));
        Assert.Equal([3, 4], second.Begun.Select(request => request.Delta));
        Assert.Equal(
            backtest.ToJsonString(), (await after.Admin.GetAsync($"backtests/{backtest["id"]}")).ToJsonString());
        await after.Admin.CallAsync("POST", $"jobs/{awaited}/cancel");
        var ended = await after.Admin.UntilAsync("schedules/night", found => found["running"]!.AsArray().Count == 0);
        Assert.Contains(ended["lastRun"]!["alerts"]!.AsArray(), alert => (string?)alert!["kind"] == "failure");

        Task<TestService> StartAsync(ScriptedEngine engine) =>
            TestService.StartAsync(new() { Devices = ["cpu"], ManagedEngine = engine }, folder.File("store.db"));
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

    /// <summary>
    /// One service with a book. A test gives its own budgets the steps that their trainings take first.
    /// </summary>
    public sealed class Rig : IAsyncLifetime
    {
        internal ConcurrentDictionary<double, Action<CancellationToken>> Steps { get; } = [];

        internal ScriptedEngine Engine =>
            field ??= new((request, cancellation) => Steps.GetValueOrDefault(request.Delta)?.Invoke(cancellation));

        internal TestService Service { get; private set; } = null!;

        public async ValueTask InitializeAsync()
        {
            Service = await TestService.StartAsync(
                new ClusterSettings { Devices = ["cpu", "cpu"], ManagedEngine = Engine });
            await Service.Admin.PutBookAsync("book", rows: 600);
        }

        public ValueTask DisposeAsync() => Service.DisposeAsync();

        internal T Get<T>()
            where T : notnull => Service.Services.GetRequiredService<T>();
    }
}
