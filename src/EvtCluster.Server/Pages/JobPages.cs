using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Grains.Jobs;
using EvtCluster.Grains.Portfolios;
using EvtCluster.Reports;
using EvtCluster.Server.Access;
using EvtCluster.Server.Api;
using EvtCluster.Server.Views;

namespace EvtCluster.Server.Pages;

/// <summary>The list of jobs, and one job as its cells arrive.</summary>
internal static class JobPages
{
    private static readonly Warning Superseded = new(
        "out-of-date", "The portfolio has been fitted again since. These figures are for its earlier book and data.");

    public static void Map(IEndpointRouteBuilder pages)
    {
        pages.MapGet("/jobs", ListAsync).Guarded(Role.Viewer, Subject.Lists);
        pages.MapGet("/jobs/{id}", ShowAsync).Guarded(Role.Viewer, Subject.Job);
        Action("cancel", (job, by) => job.CancelAsync(by));
        Action("retry", (job, by) => job.RetryAsync(by));

        void Action(string verb, Func<ICoordinatorGrain, string, Task> act) => pages
            .MapPost($"/jobs/{{id}}/{verb}", (string id, HttpContext context, IGrainFactory grains) =>
                Replies.GoToAfter(act(grains.GetGrain<ICoordinatorGrain>(id), context.Caller().Name), $"/jobs/{id}"))
            .Guarded(Role.Analyst, Subject.Job);
    }

    public static Html Table(IEnumerable<Job> jobs) => Parts.Words(
        ["Job", "Portfolio", "State", "Cells", "Started", "By", "Note"],
        jobs.Select(job => new[]
        {
            Link(job),
            Parts.PortfolioLink(job.Portfolio),
            Parts.Badge(OptionText.Name(job.State)),
            Progress(job),
            Parts.Time(job.CreatedAt),
            Html.Text(job.Origin.By),
            Html.Text(Remark(job)),
        }));

    public static Html Failures(HttpContext context, IEnumerable<Job> jobs) => Parts.Words(
        ["Job", "Cell", "Tries", "Reason", "Action"],
        jobs.SelectMany(job => job.Failures.Take(20).Select(failure => new[]
        {
            Link(job),
            Html.Text(failure.Cell),
            Html.Of($"{failure.Tries}"),
            Html.Text(OptionMentions.AsLabels(failure.Reason)),
            Html.If(context.MayChange(), context.Button($"/jobs/{job.Id}/retry", "Retry")),
        })));

    private static Html Link(Job job) => Parts.Link($"/jobs/{job.Id}", $"{JobPresentation.TitleOf(job)} {job.Id[..8]}");

    private static Html Progress(Job job) =>
        Html.Of($"<time>{Parts.Meter((double)job.Finished / job.Total, $"{job.Finished} of {job.Total}")}</time>");

    private static string Remark(Job job) => job switch
    {
        { Waiting: { } why } => why,
        { SecondsLeft: { } seconds } => $"About {Math.Ceiling(seconds):N0} s left.",
        { Failures.Length: > 0 and var count } => $"{count} cell(s) failed.",
        _ => "",
    };

    private static async Task<IResult> ListAsync(HttpContext context, Listings listings)
    {
        var page = await listings.JobsAsync(context.Caller(), Parts.PagingOf(context, 100));
        var list = page.Items.Count == 0
            ? Parts.Empty(
                "No sweep, backtest or calibration has run yet. Start one from a portfolio's Jobs tab.",
                Parts.LinkButton("/", "Portfolios"))
            : Html.Join(Table(page.Items), Parts.More(context, page));
        return context.Show("Jobs", Place.Jobs, Parts.Live("jobs", 3, list));
    }

    private static async Task<IResult> ShowAsync(
        string id, HttpContext context, IGrainFactory grains, JobResults results)
    {
        var result = await grains.GetGrain<ICoordinatorGrain>(id).GetResultAsync();
        var job = result.Job;
        var joint = result.StressCells is [] ? null : await results.JointFitAsync(job);
        var present = (await grains.GetGrain<IPortfolioControl>(job.Portfolio).GetStateAsync()).Snapshot;
        (string, string)[] facts =
        [
            ("Job", id),
            ("Started", $"{Parts.When(job.CreatedAt)} by {job.Origin.By}"),
            .. Provenance.Of(job.Snapshot),
            ("Options", Provenance.Options(job.Resolved ?? (object?)job.Grid ?? job.Options)),
        ];
        var body = Html.Join(
            Html.Of($"""
                <div class="status"><p role="status">{Parts.Badge(OptionText.Name(job.State))} {Progress(job)} cells.
                {Remark(job)}</p><div class="actions">{Actions(context, job)}</div></div>
                """),
            Figures.Warnings(present.Id == job.Snapshot.Id ? job.Warnings : [Superseded, .. job.Warnings]),
            Html.If(job.Failures.Length > 0, Page.Section("Failed cells", Failures(context, [job]))),
            JobPresentation.Of(job.Kind).Sections(result, new StressView { Joint = joint, Unit = job.Snapshot.Unit }),
            Page.Section("Computed from", Figures.Facts(facts)));
        var title = $"{JobPresentation.TitleOf(job)} of {job.Portfolio}";
        return context.Show(title, Place.Jobs, Parts.Live("job", job.HasEnded ? null : 1, body));
    }

    private static Html Actions(HttpContext context, Job job)
    {
        var (page, api) = ($"/jobs/{job.Id}", $"{ApiRoutes.Prefix}/sweeps/{job.Id}");
        var downloads = Html.Join(
            Parts.LinkButton($"{api}/cells.csv", "Download CSV"), Parts.LinkButton($"{api}/report", "Download report"));
        return Html.Join(
            Html.If(context.MayChange() && !job.HasEnded, context.Button($"{page}/cancel", "Cancel")),
            Html.If(context.MayChange() && job.State == JobState.Cancelled, context.Button($"{page}/retry", "Resume")),
            Html.If(job.Kind == JobKind.Sweep, downloads),
            Parts.LinkButton($"/portfolios/{job.Portfolio}", "Open portfolio"));
    }
}
