using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net;
using System.Text.RegularExpressions;
using Microsoft.Extensions.DependencyInjection;
using OpenTelemetry.Trace;

namespace EvtCluster.Cluster.Tests;

public sealed class JobTests
{
    [Fact]
    public async Task A_desks_sweep_takes_turns_with_the_nightly_batch_and_queries_do_not_wait()
    {
        using var gate = new ManualResetEventSlim();
        var engine = new ScriptedEngine((_, cancellation) => gate.Wait(cancellation));
        await using var service = await StartAsync(engine);
        var api = service.Admin;
        await api.CallAsync(
            "PUT",
            "schedules/night",
            new { portfolio = "book", cron = "0 2 * * *", sweep = Grids.Trained(1, 2, 3, 4, 5, 6) });
        await api.CallAsync("POST", "schedules/night/run");
        await api.CallAsync("POST", "schedules/night/run");
        await Eventually.TrueAsync(() => !engine.Begun.IsEmpty);
        await api.UntilAsync("sweeps", page => page["items"]!.AsArray().Count == 2);

        var desk = await api.StartAsync("book", Grids.Trained(100, 200));
        Assert.Contains("turn", (string?)(await api.GetAsync($"sweeps/{desk}"))["waiting"], StringComparison.Ordinal);
        Assert.NotNull((await api.GetAsync("portfolios/book/risk?levels=0.98"))["rows"]![0]!["valueAtRisk"]);
        await Eventually.ReadAsync(
            () => api.Http.GetStringAsync("/metrics"), metrics => Regex.IsMatch(metrics, @"evt_queue_depth\S* 14"));
        gate.Set();
        await api.EndedAsync(desk);

        Assert.Equal([1, 100, 2, 200], engine.Begun.Take(4).Select(request => request.Delta));
    }

    [Fact]
    public async Task A_cancelled_sweep_stops_its_training_keeps_its_cells_and_can_resume()
    {
        using var gate = new ManualResetEventSlim();
        var engine = new ScriptedEngine((request, cancellation) =>
            gate.Wait(request.Delta == 2 ? Timeout.Infinite : 0, cancellation));
        await using var service = await StartAsync(engine);
        var sweep = await service.Admin.StartAsync("book", Grids.Trained(1, 2, 3));
        await Eventually.TrueAsync(() => engine.Begun.Count == 2);

        await service.Admin.CallAsync("POST", $"sweeps/{sweep}/cancel");

        Assert.Single((await service.Admin.EndedAsync(sweep, "cancelled"))["cells"]!.AsArray());
        await service.Admin.UntilAsync("cluster", cluster => cluster["silos"]![0]!["workers"]![0]!["job"] is null);
        gate.Set();
        await service.Admin.CallAsync("POST", $"sweeps/{sweep}/retry");
        Grids.AssertOrdered(await service.Admin.EndedAsync(sweep));
        Assert.Equal([1, 2, 2, 3], engine.Begun.Select(request => request.Delta));
    }

    [Fact]
    public async Task A_cell_that_keeps_failing_is_marked_and_the_rest_complete()
    {
        var broken = true;
        var engine = new ScriptedEngine((request, _) => Assert.False(broken && request.Delta == 2, "out of memory"));
        await using var service = await StartAsync(engine);
        var id = await service.Admin.StartAsync("book", Grids.Trained(1, 2, 3));

        var sweep = await service.Admin.EndedAsync(id, "failed");

        var failure = Assert.Single(sweep["failures"]!.AsArray())!;
        Assert.Equal(
            ("out of memory", 3, 2),
            ((string?)failure["reason"], (int)failure["tries"]!, sweep["cells"]!.AsArray().Count));
        broken = false;
        await service.Admin.CallAsync("POST", $"sweeps/{id}/retry");
        Grids.AssertOrdered(await service.Admin.EndedAsync(id));
        await service.Admin.AssertRefusedAsync(HttpStatusCode.Conflict, "ended", "POST", $"sweeps/{id}/cancel");
    }

    [Fact]
    public async Task A_sweep_that_demands_a_gpu_waits_and_says_why_while_others_run()
    {
        var engine = new ScriptedEngine((_, _) => { });
        await using var service = await StartAsync(engine);

        var waiting = await service.Admin.StartAsync("book", new { device = "gpu" });
        await service.Admin.EndedAsync(await service.Admin.StartAsync("book", Grids.Trained(1)));

        var status = await service.Admin.GetAsync($"sweeps/{waiting}/status");
        Assert.Equal("queued", (string?)status["state"]);
        Assert.Contains("--devices cuda:0", (string?)status["waiting"], StringComparison.Ordinal);
        Assert.Single(engine.Begun);
        await service.Admin.CallAsync("DELETE", "portfolios/book");
        Assert.Empty(await service.Admin.ListAsync("jobs"));
    }

    [Fact]
    public async Task A_repeated_request_with_one_idempotency_key_starts_one_sweep()
    {
        await using var service = await StartAsync(new ScriptedEngine((_, _) => { }));
        service.Admin.Http.DefaultRequestHeaders.Add("Idempotency-Key", "monday");

        var ids = await Task.WhenAll(Enumerable.Range(0, 4).Select(_ => service.Admin.StartAsync("book", Grids.Quick)));

        Assert.Single(ids.Distinct());
        Assert.Single(await service.Admin.ListAsync("sweeps"));
    }

    [Fact]
    public async Task One_trace_runs_from_the_request_through_the_coordinator_to_each_cell()
    {
        var spans = new Spans();
        await using var service = await TestService.StartAsync(
            extend: services => services.AddOpenTelemetry().WithTracing(traces => traces.AddInMemoryExporter(spans)));
        await service.Admin.PutBookAsync("book", rows: 600);

        await service.Admin.EndedAsync(await service.Admin.StartAsync("book", Grids.Trained(1, 2)));

        await Eventually.TrueAsync(() => spans.Ended.Count(span => span.DisplayName == "cell") == 2);
        var request = Assert.Single(spans.Ended, span => span.DisplayName == "POST /api/v1/portfolios/{name}/sweeps");
        var coordinator = Assert.Single(spans.Ended, span => span.DisplayName == "coordinate");
        Assert.Equal(request.Id, coordinator.ParentId);
        Assert.All(spans.Ended.Where(span => span.DisplayName == "cell"), cell =>
            Assert.Equal((request.TraceId, coordinator.Id), (cell.TraceId, cell.ParentId)));
        var metrics = await service.Admin.Http.GetStringAsync("/metrics");
        Assert.Matches(@"evt_cell_duration_seconds_count\S* 2", metrics);
        Assert.Contains("evt_device_busy_time_seconds_total", metrics, StringComparison.Ordinal);
    }

    private static async Task<TestService> StartAsync(ScriptedEngine engine)
    {
        // Each cell outlasts its lease's slice, as a large book's does.
        var service = await TestService.StartAsync(
            new() { Devices = ["cpu"], ManagedEngine = engine, ScheduledLeaseSlice = TimeSpan.Zero });
        await service.Admin.PutBookAsync("book", rows: 600);
        return service;
    }

    /// <summary>The exporter adds from its own threads while the test reads.</summary>
    private sealed class Spans : System.Collections.ObjectModel.Collection<Activity>
    {
        public ConcurrentQueue<Activity> Ended { get; } = new();

        protected override void InsertItem(int index, Activity item) => Ended.Enqueue(item);
    }
}
