using System.Globalization;
using System.Net;
using System.Text.Json.Nodes;
using EvtCluster.Grains;

namespace EvtCluster.Cluster.Tests;

public sealed class ScheduleTests
{
    [Theory]
    // New York skips 02:30 on 14 March, so that run falls at the change, 03:00.
    [InlineData("30 2 * * *", "2027-03-13T12:00Z", "2027-03-14T07:00Z", "2027-03-15T06:30Z")]
    // It has 01:30 twice on 7 November, and only the first is a run.
    [InlineData("30 1 * * *", "2027-11-06T12:00Z", "2027-11-07T05:30Z", "2027-11-08T06:30Z")]
    public async Task A_change_of_daylight_saving_time_neither_drops_nor_repeats_a_run(
        string cron, string start, string first, string second)
    {
        var clock = new SetClock(Time(start));
        await using var service = await StartAsync(clock);
        await PutAsync(service.Admin, cron, "America/New_York");

        foreach (var now in new[]
        {
            Time(first).AddMinutes(-1),
            Time(first),
            Time(first).AddHours(1),
            Time(second).AddMinutes(-1),
            Time(second),
        })
        {
            await clock.MoveAsync(now);
            await IdleAsync(service.Admin, now);
        }

        Assert.Equal([Time(second), Time(first)], await DueTimesAsync(service.Admin));
        Assert.Equal(2, (await service.Admin.ListAsync("sweeps")).Count);
    }

    [Fact]
    public async Task Nights_missed_in_an_outage_are_one_run_and_a_clock_set_back_repeats_none()
    {
        using var folder = new ScratchFolder();
        var clock = new SetClock(Time("2027-01-04T12:00Z"));
        await using (var before = await StartAsync(clock, folder.File("store.db")))
        {
            await PutAsync(before.Admin, "0 2 * * *");
        }

        clock.Now = Time("2027-01-08T09:00Z");
        await using (var after = await StartAsync(clock, folder.File("store.db")))
        {
            await IdleAsync(after.Admin, clock.Now);
            Assert.Matches(
                @"evt_schedule_lateness_seconds_sum\S* 284400", await after.Admin.Http.GetStringAsync("/metrics"));
        }

        await using var again = await StartAsync(clock, folder.File("store.db"));
        await clock.MoveAsync(Time("2027-01-08T01:00Z"));
        await clock.MoveAsync(Time("2027-01-08T02:01Z"));

        Assert.Equal([Time("2027-01-05T02:00Z")], await DueTimesAsync(again.Admin));
        Assert.Single(await again.Admin.ListAsync("sweeps"));
        Assert.Equal(
            Time("2027-01-09T02:00Z"), (DateTimeOffset)(await again.Admin.GetAsync("schedules/night"))["nextRun"]!);
    }

    [Fact]
    public async Task A_run_refits_and_is_held_against_the_run_before_and_the_limits()
    {
        var clock = new SetClock(Time("2027-01-04T12:00Z"));
        await using var service = await StartAsync(clock);
        var api = service.Admin;
        await api.PutBookAsync("book", limits: new { valueAtRisk = 1000, expectedShortfall = 1e9 }, rows: 600);
        await api.CallAsync(
            "PUT",
            "schedules/night",
            new { portfolio = "book", cron = "0 2 * * *", sweep = Grids.Quick, backtest = new { } });
        await clock.MoveAsync(Time("2027-01-05T02:00Z"));
        await IdleAsync(api, clock.Now);

        await api.CallAsync("POST", "datasets/book/rows", ApiClient.Prices(600..900));
        await clock.MoveAsync(Time("2027-01-06T02:00Z"));
        await IdleAsync(api, clock.Now);

        var runs = await api.ListAsync("portfolios/book/runs");
        Assert.Equal([900, 600], runs.Select(run => (int)run!["snapshot"]!["data"]!["rows"]!));
        Assert.Equal(Shortfall(runs[0]!["headline"]) - Shortfall(runs[1]!["headline"]), Shortfall(runs[0]!["change"]));
        Assert.NotNull(runs[0]!["trafficLight"]);
        Assert.Equal(["breach", "stale-data"], runs[0]!["alerts"]!.AsArray().Select(alert => (string?)alert!["kind"]));
        Assert.Equal(
            ["breach", "stale-data"], (await api.ListAsync("alerts")).Select(alert => (string?)alert!["kind"]));
        Assert.Matches(
            """evt_portfolio_alerts\{.*kind="breach".*portfolio="book".*\} 1""",
            await api.Http.GetStringAsync("/metrics"));

        await api.CallAsync("PUT", "datasets/book?values=prices", ApiClient.Prices(..20));
        await clock.MoveAsync(Time("2027-01-07T02:00Z"));
        await IdleAsync(api, clock.Now);
        Assert.Equal("failure", (string?)(await api.ListAsync("portfolios/book/runs"))[0]!["alerts"]![0]!["kind"]);

        static double Shortfall(JsonNode? figures) => (double)figures!["expectedShortfall"]!;
    }

    [Fact]
    public async Task A_paused_schedule_skips_its_nights_and_a_wrong_one_is_refused()
    {
        var clock = new SetClock(Time("2027-01-04T12:00Z"));
        await using var service = await StartAsync(clock);
        await PutAsync(service.Admin, "0 2 * * *");

        await service.Admin.CallAsync("POST", "schedules/night/pause");
        await clock.MoveAsync(Time("2027-01-06T12:00Z"));
        var resumed = await service.Admin.CallAsync("POST", "schedules/night/resume");

        Assert.Equal(Time("2027-01-07T02:00Z"), (DateTimeOffset)resumed["nextRun"]!);
        Assert.Empty(await service.Admin.ListAsync("sweeps"));
        await Refused("cron", new { portfolio = "book", cron = "nightly" });
        await Refused("Mars/Base", new { portfolio = "book", cron = "0 2 * * *", timeZone = "Mars/Base" });
        await Refused("windw", new { portfolio = "book", cron = "0 2 * * *", backtest = new { windw = "300" } });

        Task Refused(string words, object body) =>
            service.Admin.AssertRefusedAsync(HttpStatusCode.BadRequest, words, "PUT", "schedules/night", body);
    }

    [Fact]
    public async Task Pruning_deletes_old_jobs_and_keeps_new_ones_the_history_and_what_a_run_awaits()
    {
        var clock = new SetClock(Time("2027-01-04T12:00Z"));
        await using var service = await StartAsync(clock);
        var api = service.Admin;
        await PutAsync(api, "0 2 29 2 *");
        await api.CallAsync("POST", "schedules/night/run");
        var old = (await IdleAsync(api, clock.Now))["lastRun"]!["sweep"];
        // With no GPU this run never ends, though its backtest does.
        await api.CallAsync(
            "PUT",
            "schedules/stuck",
            new { portfolio = "book", cron = "0 2 29 2 *", sweep = new { device = "gpu" }, backtest = new { } });
        await api.CallAsync("POST", "schedules/stuck/run");
        await api.UntilAsync("backtests?state=completed", page => page["items"]!.AsArray().Count == 1);
        clock.Now = clock.Now.AddDays(10);
        await api.EndedAsync(await api.StartAsync("book", Grids.Quick));

        Assert.Equal(0, (int)(await api.CallAsync("POST", "cluster/prune?days=11"))["jobs"]!);
        Assert.Equal(1, (int)(await api.CallAsync("POST", "cluster/prune?days=9"))["jobs"]!);

        await api.AssertRefusedAsync(HttpStatusCode.NotFound, $"{old}", "GET", $"jobs/{old}");
        await api.AssertRefusedAsync(HttpStatusCode.BadRequest, "from 1", "POST", "cluster/prune?days=0");
        Assert.Equal(3, (await api.ListAsync("jobs")).Count);
        Assert.NotNull(Assert.Single(await api.ListAsync("portfolios/book/runs"))!["headline"]);
    }

    private static DateTimeOffset Time(string text) => DateTimeOffset.Parse(text, CultureInfo.InvariantCulture);

    private static Task<TestService> StartAsync(SetClock clock, string? store = null) =>
        TestService.StartAsync(
            new ClusterSettings { Devices = ["cpu"], Clock = clock, ReminderPeriod = TimeSpan.FromMilliseconds(100) },
            store);

    private static async Task PutAsync(ApiClient api, string cron, string timeZone = "UTC")
    {
        await api.PutBookAsync("book", rows: 600);
        await api.CallAsync("PUT", "schedules/night", new { portfolio = "book", cron, timeZone, sweep = Grids.Quick });
    }

    private static Task<JsonNode> IdleAsync(ApiClient api, DateTimeOffset now) =>
        api.UntilAsync(
            "schedules/night", schedule =>
                (DateTimeOffset)schedule["nextRun"]! > now && schedule["running"]!.AsArray().Count == 0);

    private static async Task<IEnumerable<DateTimeOffset>> DueTimesAsync(ApiClient api) =>
        (await api.ListAsync("portfolios/book/runs")).Select(run => (DateTimeOffset)run!["dueAt"]!);

    /// <summary>A wall clock that can also go back.</summary>
    private sealed class SetClock(DateTimeOffset start) : TimeProvider
    {
        private long ticks = start.UtcTicks;
        private int readings;

        public DateTimeOffset Now
        {
            get => new(Interlocked.Read(ref ticks), TimeSpan.Zero);
            set => Interlocked.Exchange(ref ticks, value.UtcTicks);
        }

        public override DateTimeOffset GetUtcNow()
        {
            Interlocked.Increment(ref readings);
            return Now;
        }

        /// <summary>Returns once the schedule's reminder has seen the new time.</summary>
        public Task MoveAsync(DateTimeOffset now)
        {
            Now = now;
            var seen = Volatile.Read(ref readings);
            return Eventually.TrueAsync(() => Volatile.Read(ref readings) >= seen + 3);
        }
    }
}
