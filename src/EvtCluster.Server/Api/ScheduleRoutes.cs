using EvtCluster.Contracts;
using EvtCluster.Server.Access;
using EvtCluster.Server.Views;

namespace EvtCluster.Server.Api;

internal static class ScheduleRoutes
{
    public static void MapSchedules(this IEndpointRouteBuilder api)
    {
        api.MapGet(
            "/schedules", (HttpContext context, Listings listings, [AsParameters] Paging paging, string? portfolio) =>
                    listings.SchedulesAsync(context.Caller(), paging, portfolio))
            .For(Role.Viewer, Subject.Lists, "List schedules.");

        var one = api.MapGroup("/schedules/{name}");
        one.MapPut("", PutAsync).For(Role.Analyst, Subject.Schedule, "Create or change a schedule.")
            .Takes<ScheduleDefinition>();

        one.MapGet("", (string name, IGrainFactory grains) => grains.GetGrain<IScheduleGrain>(name).GetAsync())
            .For(Role.Viewer, Subject.Schedule, "The schedule with its last and next run.");

        one.MapDelete("", (string name, HttpContext context, IGrainFactory grains) =>
                Documents.NothingAfter(grains.GetGrain<IScheduleGrain>(name).DeleteAsync(context.Caller().Name)))
            .For(Role.Analyst, Subject.Schedule, "Delete a schedule. Its runs stay in the portfolio's history.");

        one.MapPost("/pause", (string name, HttpContext context, IGrainFactory grains) =>
                grains.GetGrain<IScheduleGrain>(name).SetPausedAsync(true, context.Caller().Name))
            .For(Role.Analyst, Subject.Schedule, "Skip occurrences until it is resumed.");

        one.MapPost("/resume", (string name, HttpContext context, IGrainFactory grains) =>
                grains.GetGrain<IScheduleGrain>(name).SetPausedAsync(false, context.Caller().Name))
            .For(Role.Analyst, Subject.Schedule, "End a pause.");

        one.MapPost("/run", (string name, HttpContext context, IGrainFactory grains) =>
            grains.GetGrain<IScheduleGrain>(name).RunNowAsync(context.Caller().Name))
            .For(Role.Analyst, Subject.Schedule, "Add one run now.");
    }

    private static async Task<Schedule> PutAsync(string name, HttpContext context, IGrainFactory grains)
    {
        var definition = await context.Request.JsonAsync<ScheduleDefinition>();
        Permissions.CheckPortfolio(context.Caller(), definition.Portfolio);
        return await grains.GetGrain<IScheduleGrain>(name).PutAsync(definition, context.Caller().Name);
    }
}
