using System.Text.Json.Nodes;
using EvtCluster.Contracts;
using EvtCluster.Grains.Jobs;

namespace EvtCluster.Cluster.Tests;

/// <summary>Jobs and schedules when something else happens to them, their portfolio or their data.</summary>
[Collection(nameof(JobRig))]
public sealed class JobLifeTests(JobRig rig)
{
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
    public async Task A_job_started_just_after_an_append_runs_on_the_new_rows_and_an_earlier_one_is_marked()
    {
        await Api.PutBookAsync("appended", rows: 600);
        var earlier = await Api.StartAsync("appended", Grids.Quick);
        await Api.CallAsync("POST", "datasets/appended/rows", ApiClient.Prices(600..605));

        var sweep = await Api.CallAsync("POST", "portfolios/appended/sweeps", Grids.Quick);

        Assert.Equal(2, (int)sweep["snapshot"]!["data"]!["number"]!);
        Assert.Contains("earlier book", await Api.WordsAsync($"/jobs/{earlier}"), StringComparison.Ordinal);
        Assert.DoesNotContain("earlier book", await Api.WordsAsync($"/jobs/{sweep["id"]}"), StringComparison.Ordinal);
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
}
