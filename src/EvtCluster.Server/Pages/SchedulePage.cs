using EvtCluster.Contracts;
using EvtCluster.Grains;
using EvtCluster.Reports;
using EvtCluster.Server.Access;
using EvtCluster.Server.Views;

namespace EvtCluster.Server.Pages;

internal static class SchedulePage
{
    private const string Path = "/schedules";
    private static readonly string[] Workloads = ["sweep, backtest, δ", "sweep, backtest", "sweep"];

    public static void Map(IEndpointRouteBuilder pages)
    {
        pages.MapGet(Path, ShowAsync).Guarded(Role.Viewer, Subject.Lists);
        pages.MapPost(Path, CreateAsync).Guarded(Role.Analyst, Subject.Lists);
        Action("pause", (schedule, by) => schedule.SetPausedAsync(true, by));
        Action("resume", (schedule, by) => schedule.SetPausedAsync(false, by));
        Action("run", (schedule, by) => schedule.RunNowAsync(by));
        Action("delete", (schedule, by) => schedule.DeleteAsync(by));

        void Action(string verb, Func<IScheduleGrain, string, Task> act) => pages
            .MapPost($"{Path}/{{name}}/{verb}", (string name, HttpContext context, IGrainFactory grains) =>
                Replies.GoToAfter(act(grains.GetGrain<IScheduleGrain>(name), context.Caller().Name), Path))
            .Guarded(Role.Analyst, Subject.Schedule);
    }

    private static async Task<IResult> ShowAsync(HttpContext context, Listings listings)
    {
        var page = await listings.SchedulesAsync(context.Caller(), Parts.PagingOf(context));
        var portfolios =
            (await listings.PortfoliosAsync(context.Caller(), new Paging(Limit: Hosting.ServiceLimits.PageSize))).Items;
        var list = page.Items.Count == 0
            ? Parts.Empty("There is no schedule yet. A schedule refits a portfolio and sweeps it, as each night. "
                + "An analyst can add one to any portfolio here.")
            : Parts.Words(["Schedule", "Portfolio", "When", "State", "Last run", "Next run", "Actions"],
                page.Items.Select(schedule => Row(context, schedule)));
        var form = context.Form(Path, Html.Join(
            Forms.Row(
                Forms.Input("name", "Name", hint: "nightly", required: true),
                Forms.Select("portfolio", "Portfolio", portfolios.Select(portfolio => portfolio.Name)),
                Forms.Input("cron", "Cron expression", "30 2 * * MON-FRI", required: true),
                Forms.Input("zone", "Time zone", "UTC", "Europe/London", required: true),
                Forms.Select("work", "Each run does", Workloads)),
            Forms.Submit("Add schedule")));
        return context.Show("Schedules", Place.Schedules, Html.Join(
            Html.If(page.Items.Count > 10, Parts.Filter("Find a schedule")),
            Parts.Live("schedules", 3, list),
            Parts.More(context, page),
            Html.If(context.MayChange() && portfolios.Count > 0, Page.Section("New schedule", form))));
    }

    private static Html[] Row(HttpContext context, Schedule schedule) =>
    [
        Html.Text(schedule.Name),
        Parts.PortfolioLink(schedule.Definition.Portfolio),
        Html.Of($"<time><code>{schedule.Definition.Cron}</code></time> {schedule.Definition.TimeZone}"),
        Parts.Badge(schedule.Running.Length > 0 ? "running" : schedule.Paused ? "paused" : "active"),
        schedule.LastRun is { } run
            ? Html.Of(
                $"""<a href="/portfolios/{run.Portfolio}/runs">{Parts.Time(run.StartedAt)}</a> {Parts.Badges(run.Alerts)}""")
            : Parts.Dash,
        Parts.Time(schedule.NextRun),
        Html.If(context.MayChange(), Html.Of($"""
            <div class="actions">{context.Button($"{Path}/{schedule.Name}/run", "Run now")}
            {context.Button($"{Path}/{schedule.Name}/{(schedule.Paused ? "resume" : "pause")}", schedule.Paused ? "Resume" : "Pause")}
            {context.Button($"{Path}/{schedule.Name}/delete", "Delete", $"Delete the schedule {schedule.Name}?")}</div>
            """)),
    ];

    private static async Task<IResult> CreateAsync(HttpContext context, IGrainFactory grains, Listings listings)
    {
        var form = context.Request;
        var name = Names.Checked("schedule", form.Text("name"));
        var definition = new ScheduleDefinition
        {
            Portfolio = Names.Checked("portfolio", form.Text("portfolio")),
            Cron = form.Text("cron") ?? "",
            TimeZone = form.Text("zone") ?? "UTC",
            Backtest = form.Text("work") == Workloads[2] ? null : [],
            Calibration = form.Text("work") == Workloads[0] ? [] : null,
        };
        Permissions.CheckPortfolio(context.Caller(), definition.Portfolio);
        await listings.RequireFreeAsync(DocumentKinds.Schedules, name);
        return await Replies.GoToAfter(
            grains.GetGrain<IScheduleGrain>(name).PutAsync(definition, context.Caller().Name), Path);
    }
}
