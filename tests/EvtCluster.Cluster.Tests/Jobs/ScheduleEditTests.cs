using System.Net;
using EvtCluster.Contracts;
using EvtCluster.Grains.Schedules;
using EvtCluster.Grains.Writes;

namespace EvtCluster.Cluster.Tests;

/// <summary>What a write to a schedule checks, and what it answers.</summary>
[Collection(nameof(JobRig))]
public sealed class ScheduleEditTests(JobRig rig)
{
    private ApiClient Api => rig.Service.Admin;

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
    public Task A_further_job_whose_options_are_only_their_kind_is_refused() => Api.AssertRefusedAsync(
        HttpStatusCode.BadRequest,
        "grid",
        "PUT",
        "schedules/hollow",
        new
        {
            portfolio = "book",
            cron = "0 0 29 2 *",
            jobs = new[] { new { kind = "sweep", options = new { kind = "sweep" } } },
        });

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
}
