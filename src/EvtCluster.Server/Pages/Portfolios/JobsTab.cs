using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Extremes.Backtesting;
using EvtCluster.Grains.Sweeps;
using EvtCluster.Reports;
using EvtCluster.Reports.Books;
using EvtCluster.Server.Access;
using EvtCluster.Server.Api;
using EvtCluster.Server.Views;

namespace EvtCluster.Server.Pages.Portfolios;

/// <summary>A portfolio's jobs, and the forms that start more.</summary>
internal static class JobsTab
{
    public static void Map(IEndpointRouteBuilder pages)
    {
        pages.MapGet("/portfolios/{name}/jobs", ShowAsync).Guarded(Role.Viewer, Subject.Portfolio);
        Starts(JobKind.Sweep, (portfolio, form, origin) =>
            portfolio.StartSweepAsync(SweepFlags.Parse(form.Flags(SweepFlags.All)), origin));
        Starts(JobKind.Backtest, (portfolio, form, origin) =>
            portfolio.StartBacktestAsync(form.Flags(BacktestOptions.Flags), origin));
        Starts(JobKind.Calibration, (portfolio, form, origin) =>
            portfolio.StartCalibrationAsync(form.Flags(CalibrationOptions.Flags), origin));

        void Starts(JobKind kind, Func<IPortfolioGrain, HttpRequest, JobOrigin, Task<Job>> start) => pages
            .MapPost(PathOf("{name}", kind), async (string name, HttpContext context, IGrainFactory grains) =>
                Replies.GoTo(
                    $"/jobs/{(await start(grains.GetGrain<IPortfolioGrain>(name), context.Request, context.Origin())).Id}"))
            .Guarded(Role.Analyst, Subject.Portfolio);
    }

    /// <summary>A button that starts the job with its defaults, for those who may.</summary>
    public static Html Start(HttpContext context, string portfolio, JobKind kind) =>
        Html.If(context.MayChange(), context.Button(PathOf(portfolio, kind), $"Start a {OptionText.Name(kind)}"));

    private static string PathOf(string portfolio, JobKind kind) =>
        $"/portfolios/{portfolio}/{JobRoutes.CollectionOf(kind)}";

    private static async Task<IResult> ShowAsync(
        string name, HttpContext context, IGrainFactory grains, Listings listings)
    {
        var portfolio = await grains.GetGrain<IPortfolioGrain>(name).GetAsync();
        var page = await listings.JobsAsync(context.Caller(), Parts.PagingOf(context, 20), portfolio: name);
        var level = Forms.Input("level", "Level", hint: Figures.Plain(portfolio.Headline.Level));
        var forms = Html.Join(
            Starter(
                JobKind.Sweep,
                "Worst cases over a grid. Separate the items of a list with commas; an empty field takes its default.",
                Forms.Input("levels", "Levels", hint: "0.95,0.99"),
                Forms.Input(
                    "deltas",
                    $"Adversaries' δ, {PortfolioView.UnitLabel(portfolio.Snapshot.Unit)}",
                    hint: "scaled to the book"),
                Forms.Input("renyi-deltas", "Rényi δ", hint: "0 to 0.1"),
                Forms.Select("engine", "Engine", ["", .. Forms.Choices<TrainingEngine>()]),
                Forms.Select("device", "Device", Forms.Choices<DeviceDemand>())),
            Starter(
                JobKind.Backtest,
                "Walks forward through the data, with the portfolio's own model and ball unless "
                + "you choose another model.",
                Forms.Select("model", "Model", ["", "historical", "pot", "garch-pot"]),
                level,
                Forms.Input("window", "Window, rows", hint: "1000"),
                Forms.Input("refit", "Rows between fits", hint: "50")),
            Starter(JobKind.Calibration, "Finds the smallest δ that the data supports.", level,
                Forms.Input("confidence", "Confidence", hint: "0.95")));
        var list = page.Items.Count == 0
            ? Parts.Empty(
                "No job has run on this portfolio. "
                + (context.MayChange() ? "Start one below." : "Ask an analyst to start one."))
            : Html.Join(JobPages.Table(page.Items), Parts.More(context, page));
        return PortfolioPages.Show(
            context, name, "/jobs", Html.Join(Parts.Live("jobs", 3, list), Html.If(context.MayChange(), forms)));

        Html Starter(JobKind kind, string purpose, params Html[] fields) => Page.Section(
            $"{kind}",
            Page.Note(purpose),
            context.Form(
                PathOf(name, kind),
                Html.Join(Forms.Row(fields), Forms.Submit($"Start the {OptionText.Name(kind)}", "Starting…"))));
    }
}
