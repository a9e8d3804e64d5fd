using EvtCluster.Extremes.Dependence;
using EvtCluster.Grains.Silos;
using EvtCluster.Grains.Workers;

namespace EvtCluster.Cluster.Tests;

/// <summary>What one caller starts, or leaves behind, holds up no other.</summary>
[Collection(nameof(JobRig))]
public sealed class JobStallTests(JobRig rig)
{
    // Each resample is as long as the whole sample, so these take minutes.
    private const string EndlessBootstrap = "model=gev&block=1&interval=bootstrap&resamples=100000";

    private ApiClient Api => rig.Service.Admin;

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
        await Api.PutBookAsync("long", new { IBM = 1e6 });
        using var other = new ApiClient(rig.Service.Url, await Api.KeyAsync("bystander", "viewer"));
        using var leaving = new CancellationTokenSource();
        var bootstraps = Enumerable.Range(1, Computing.QueryThreads + 2)
            .Select(seed => Api.Http.GetAsync($"portfolios/long/risk?{EndlessBootstrap}&seed={seed}", leaving.Token))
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
}
