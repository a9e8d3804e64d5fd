using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Reports;
using EvtCluster.Reports.Books;
using EvtCluster.Server.Access;
using EvtCluster.Server.Api;
using EvtCluster.Server.Views;

namespace EvtCluster.Server.Pages;

/// <summary>The list of jobs, and one job as its cells arrive.</summary>
internal static class JobPages
{
    public static void Map(IEndpointRouteBuilder pages)
    {
        pages.MapGet("/jobs", ListAsync).Guarded(Role.Viewer, Subject.Lists);
        pages.MapGet("/jobs/{id}", ShowAsync).Guarded(Role.Viewer, Subject.Job);
        pages.MapPost("/jobs/{id}/cancel", (string id, HttpContext context, IGrainFactory grains) =>
            Replies.GoToAfter(
                grains.GetGrain<ICoordinatorGrain>(id).CancelAsync(context.Caller().Name), $"/jobs/{id}")).Guarded(
                Role.Analyst, Subject.Job);
        pages.MapPost("/jobs/{id}/retry", (string id, HttpContext context, IGrainFactory grains) =>
            Replies.GoToAfter(
                grains.GetGrain<ICoordinatorGrain>(id).RetryAsync(context.Caller().Name), $"/jobs/{id}")).Guarded(
                Role.Analyst, Subject.Job);
    }

    public static Html Table(IEnumerable<Job> jobs) => Parts.Words(
        ["Job", "Portfolio", "State", "Cells", "Started", "By", "Note"],
        jobs.Select(job => new[]
        {
            Parts.JobLink(job),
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
            Parts.JobLink(job),
            Html.Text(failure.Cell),
            Html.Of($"{failure.Tries}"),
            Html.Text(failure.Reason),
            Html.If(context.MayChange(), context.Button($"/jobs/{job.Id}/retry", "Retry")),
        })));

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
        return context.Show("Jobs", Place.Jobs, Parts.Live("jobs", 3, page.Items.Count == 0
            ? Parts.Empty("No sweep, backtest or calibration has run yet. Start one from a portfolio's Jobs tab.",
                Parts.LinkButton("/", "Portfolios"))
            : Html.Join(Table(page.Items), Parts.More(context, page))));
    }

    private static async Task<IResult> ShowAsync(string id, HttpContext context, IGrainFactory grains)
    {
        var result = await grains.GetGrain<ICoordinatorGrain>(id).GetResultAsync();
        var job = result.Job;
        var api = $"{ApiRoutes.Prefix}/{JobRoutes.CollectionOf(job.Kind)}/{id}";
        var actions = Html.Join(
            Html.If(context.MayChange() && !job.HasEnded, context.Button($"/jobs/{id}/cancel", "Cancel")),
            Html.If(
                context.MayChange() && job.State == JobState.Cancelled, context.Button($"/jobs/{id}/retry", "Resume")),
            Html.If(job.Kind == JobKind.Sweep,
                Html.Join(
                    Parts.LinkButton($"{api}/cells.csv", "Download CSV"),
                    Parts.LinkButton($"{api}/report", "Download report"))),
            Parts.LinkButton($"/portfolios/{job.Portfolio}", "Open portfolio"));
        var unit = PortfolioView.UnitLabel(job.Snapshot.Unit);
        return context.Show($"{job.Kind} of {job.Portfolio}", Place.Jobs, Parts.Live("job", job.HasEnded
            ? null
            : 1, Html.Join(
            Html.Of(
                $"""<div class="status"><p role="status">{Parts.Badge(OptionText.Name(job.State))} {Progress(job)} cells. {Remark(job)}</p><div class="actions">{actions}</div></div>"""),
            Figures.Warnings(job.Warnings),
            Html.If(job.Failures.Length > 0, Page.Section("Failed cells", Failures(context, [job]))),
            result.StressCells.Length == 0 ? Html.Empty : Page.Section(
                "Stress ES",
                StressSection.Charts(result.StressCells, unit),
                StressSection.Table(result.StressCells, unit)),
            result.RenyiCells.Length == 0
                ? Html.Empty
                : Page.Section("The book's ES", BallSection.Charts(result.RenyiCells, unit)),
            result.Backtest is null ? Html.Empty : Page.Section("Backtest", BacktestCharts.Section(result.Backtest)),
            result.Calibration is null ? Html.Empty : AdviceSection.Of(result.Calibration, unit),
            Page.Section("Computed from", Figures.Facts(
                [("Job", id), ("Started", $"{Parts.When(job.CreatedAt)} by {job.Origin.By}"), .. Provenance.Of(
                    job.Snapshot),
                    .. Provenance.Of(job)])))));
    }
}
