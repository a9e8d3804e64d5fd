using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Grains;
using EvtCluster.Grains.Schedules;
using EvtCluster.Grains.Sweeps;
using EvtCluster.Grains.Writes;
using EvtCluster.Reports;
using EvtCluster.Server.Access;
using EvtCluster.Server.Api;
using EvtCluster.Server.Views;

namespace EvtCluster.Server.Pages;

/// <summary>The list of schedules, and one schedule with its next occurrences.</summary>
internal static class SchedulePage
{
    private const string Path = "/schedules";

    public static void Map(IEndpointRouteBuilder pages)
    {
        pages.MapGet(Path, ListAsync).Guarded(Role.Viewer, Subject.Lists);
        pages.MapPost(Path, CreateAsync).Guarded(Role.Analyst, Subject.Lists);
        pages.MapGet($"{Path}/{{name}}", ShowAsync).Guarded(Role.Viewer, Subject.Schedule);
        pages.MapPost($"{Path}/{{name}}", RetimeAsync).Guarded(Role.Analyst, Subject.Schedule);
        Action("pause", (schedule, conditions) => schedule.SetPausedAsync(true, conditions));
        Action("resume", (schedule, conditions) => schedule.SetPausedAsync(false, conditions));
        Action("run", (schedule, conditions) => schedule.RunNowAsync(conditions));
        Action("delete", (schedule, conditions) => schedule.DeleteAsync(conditions));

        void Action(string verb, Func<IScheduleControl, WriteConditions, Task> act) => pages
            .MapPost($"{Path}/{{name}}/{verb}", (string name, HttpContext context, IGrainFactory grains) =>
                Replies.GoToAfter(act(grains.GetGrain<IScheduleControl>(name), context.Conditions()), Path))
            .Guarded(Role.Analyst, Subject.Schedule);
    }

    private static async Task<IResult> ListAsync(HttpContext context, Listings listings)
    {
        var page = await listings.SchedulesAsync(context.Caller(), Parts.PagingOf(context));
        var portfolios = await listings.PortfoliosAsync(context.Caller(), new(Limit: Hosting.ServiceLimits.PageSize));
        var list = page.Items.Count == 0
            ? Parts.Empty("There is no schedule yet. A schedule refits a portfolio and sweeps it, as each night. "
                + "An analyst can add one to any portfolio here.")
            : Parts.Words(
                ["Schedule", "Portfolio", "When", "State", "Last run", "Next run", "Actions"],
                page.Items.Select(schedule => Row(context, schedule)));
        var fields = Html.Join(
            Forms.Row(
                Forms.Input("name", "Name", hint: "nightly", required: true),
                Forms.Select("portfolio", "Portfolio", portfolios.Items.Select(portfolio => portfolio.Name))),
            TimingFields(new ScheduleDefinition { Portfolio = "", Cron = "30 2 * * MON-FRI" }),
            Forms.Row(
                SweepFlags.All.Where(flag => flag.Name == "filter").Select(flag => Forms.Option(flag))
                    .Concat(ScheduleWork.Flags.Select(flag => Forms.Option(flag, "true")))),
            Forms.Submit("Add schedule"));
        var mayAdd = context.MayChange() && portfolios.Items.Count > 0;
        return context.Show("Schedules", Place.Schedules, Html.Join(
            Html.If(page.Items.Count > 10, Parts.Filter("Find a schedule")),
            Parts.Live("schedules", 3, list),
            Parts.More(context, page),
            Html.If(mayAdd, Page.Section("New schedule", context.Form(Path, fields)))));
    }

    private static async Task<IResult> ShowAsync(string name, HttpContext context, IGrainFactory grains)
    {
        var schedule = await grains.GetGrain<IScheduleGrain>(name).GetAsync();
        var definition = schedule.Definition;
        var upcoming = schedule.Upcoming is []
            ? Page.Note("None, while it is paused.")
            : Parts.Words(
                [$"In {definition.TimeZone}", "In UTC"],
                schedule.Upcoming.Select(time =>
                    new[] { Html.Of($"<time>{ScheduleWording.Occurrence(time)}</time>"), Parts.Time(time) }));
        var form = context.Form(
            $"{Path}/{name}",
            Html.Join(TimingFields(definition), Forms.Submit("Save")),
            etag: Preconditions.ETagOf(schedule.Revision));
        var body = Html.Join(
            Html.Of($"""
                <p>{State(schedule)} Each run refits {Parts.PortfolioLink(definition.Portfolio)}, and then starts:
                {ScheduleWording.Work(definition)}. Last run: {LastRun(schedule)}</p>
                """),
            Figures.Warnings(ScheduleWording.Warnings(definition)),
            Page.Section("Next occurrences", upcoming),
            Html.If(context.MayChange(), Page.Section("When it runs", form)));
        return context.Show($"Schedule {name}", Place.Schedules, body, Actions(context, schedule));
    }

    private static Html[] Row(HttpContext context, Schedule schedule) =>
    [
        Parts.Link($"{Path}/{schedule.Name}", schedule.Name),
        Parts.PortfolioLink(schedule.Definition.Portfolio),
        Html.Of($"<time><code>{schedule.Definition.Cron}</code></time> {schedule.Definition.TimeZone}"),
        State(schedule),
        LastRun(schedule),
        Parts.Time(schedule.NextRun),
        Html.Of($"""<div class="actions">{Actions(context, schedule)}</div>"""),
    ];

    private static Html State(Schedule schedule) => Parts.Badge(schedule switch
    {
        { Running: not [] } => "running",
        { Paused: true } => "paused",
        _ => "active",
    });

    private static Html LastRun(Schedule schedule) => schedule.LastRun is { } run
        ? Html.Of($"""
            <a href="/portfolios/{run.Portfolio}/runs">{Parts.Time(run.StartedAt)}</a> {Parts.Badges(run.Alerts)}
            """)
        : Parts.Dash;

    private static Html Actions(HttpContext context, Schedule schedule)
    {
        return Html.If(context.MayChange(), Html.Join(
            Button("run", "Run now"),
            schedule.Paused ? Button("resume", "Resume") : Button("pause", "Pause"),
            Button("delete", "Delete", $"Delete the schedule {schedule.Name}?")));

        Html Button(string verb, string label, string? confirm = null) =>
            context.Button($"{Path}/{schedule.Name}/{verb}", label, confirm, Preconditions.ETagOf(schedule.Revision));
    }

    private static Html TimingFields(ScheduleDefinition definition) => Forms.Row(
        Forms.Input("cron", "Cron expression", definition.Cron, required: true),
        Forms.Input("zone", "Time zone", definition.TimeZone, "Europe/London", required: true),
        Forms.Option(ScheduleWork.Days, OptionText.Name(definition.Days)));

    private static ScheduleDefinition WithTiming(ScheduleDefinition definition, HttpRequest form) => definition with
    {
        Cron = form.Text("cron") ?? "",
        TimeZone = form.Text("zone") ?? "UTC",
        Days = OptionText.Choice<DayRule>("days", form.Text("days") ?? "both"),
    };

    private static Task<IResult> CreateAsync(HttpContext context, IGrainFactory grains)
    {
        var form = context.Request;
        var definition = new ScheduleDefinition
        {
            Portfolio = form.Text("portfolio") ?? "",
            Cron = "",
            Sweep = SweepFlags.Parse(form.Flags(SweepFlags.All)),
        };
        return SaveAsync(
            grains,
            Names.Checked("schedule", form.Text("name")),
            ScheduleWork.Added(WithTiming(definition, form), form.Flags(ScheduleWork.Flags)),
            context.Conditions() with { MustBeNew = true });
    }

    private static async Task<IResult> RetimeAsync(string name, HttpContext context, IGrainFactory grains)
    {
        var stored = await grains.GetGrain<IScheduleGrain>(name).GetAsync();
        var conditions = context.Conditions();
        conditions = conditions with { IfMatch = conditions.IfMatch ?? [stored.Revision] };
        return await SaveAsync(grains, name, WithTiming(stored.Definition, context.Request), conditions);
    }

    private static Task<IResult> SaveAsync(
        IGrainFactory grains, string name, ScheduleDefinition definition, WriteConditions conditions) =>
        Replies.GoToAfter(grains.GetGrain<IScheduleControl>(name).PutAsync(definition, conditions), $"{Path}/{name}");
}
