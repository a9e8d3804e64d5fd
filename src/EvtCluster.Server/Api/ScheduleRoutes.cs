using EvtCluster.Contracts;
using EvtCluster.Grains.Schedules;
using EvtCluster.Grains.Writes;
using EvtCluster.Server.Access;
using EvtCluster.Server.Views;

namespace EvtCluster.Server.Api;

internal static class ScheduleRoutes
{
    public static void MapSchedules(this IEndpointRouteBuilder api)
    {
        api.MapGet("/schedules", ListAsync).For(Role.Viewer, Subject.Lists, "List schedules.");

        var one = api.MapGroup("/schedules/{name}");
        one.MapPut("", PutAsync)
            .For(Role.Analyst, Subject.Schedule, "Create or change a schedule. The answer shows its next occurrences.")
            .Takes<ScheduleDefinition>();

        one.MapGet("", async (string name, HttpContext context, IGrainFactory grains) =>
                Answer(context, await grains.GetGrain<IScheduleGrain>(name).GetAsync()))
            .For(Role.Viewer, Subject.Schedule, "The schedule with its last run and its next occurrences.");

        one.MapDelete("", (string name, HttpContext context, IGrainFactory grains) =>
                Documents.NothingAfter(grains.GetGrain<IScheduleControl>(name).DeleteAsync(context.Conditions())))
            .For(Role.Analyst, Subject.Schedule, "Delete a schedule. Its runs stay in the portfolio's history.");

        Post("pause", "Skip occurrences until it is resumed.", (grain, when) => grain.SetPausedAsync(true, when));
        Post("resume", "End a pause.", (grain, when) => grain.SetPausedAsync(false, when));
        Post("run", "Add one run now.", (grain, when) => grain.RunNowAsync(when));

        void Post(string verb, string summary, Func<IScheduleControl, WriteConditions, Task<Schedule>> change) => one
            .MapPost($"/{verb}", async (string name, HttpContext context, IGrainFactory grains) =>
                Answer(context, await change(grains.GetGrain<IScheduleControl>(name), context.Conditions())))
            .For(Role.Analyst, Subject.Schedule, summary);
    }

    private static async Task<Paged<Schedule>> ListAsync(
        HttpContext context, Listings listings, [AsParameters] Paging paging, string? portfolio)
    {
        var page = await listings.SchedulesAsync(context.Caller(), paging, portfolio);
        return page with { Items = [.. page.Items.Select(one => Permissions.AsSeenBy(context.Caller(), one))] };
    }

    private static async Task<Schedule> PutAsync(string name, HttpContext context, IGrainFactory grains)
    {
        var definition = await context.Request.JsonAsync<ScheduleDefinition>();
        return Answer(
            context, await grains.GetGrain<IScheduleControl>(name).PutAsync(definition, context.Conditions()));
    }

    private static Schedule Answer(HttpContext context, Schedule schedule)
    {
        var seen = Permissions.AsSeenBy(context.Caller(), schedule);
        return context.WithETag(seen with { Warnings = ScheduleWording.Warnings(seen.Definition) }, seen.Revision);
    }
}
