using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Reports;
using EvtCluster.Reports.Books;
using EvtCluster.Server.Access;
using EvtCluster.Server.Api;
using EvtCluster.Server.Views;

namespace EvtCluster.Server.Pages.Portfolios;

/// <summary>The tabs on which a model validator looks behind a portfolio's figures.</summary>
internal static class ModelTabs
{
    public const string DependencePath = "/dependence";

    private const int FilteredFrom = 30, MostContributions = 500;

    public static void Map(IEndpointRouteBuilder pages)
    {
        Tab("/contributions", (_, _, view) => Task.FromResult(Contributions(view)));
        Tab(DependencePath, DependenceAsync);
        Tab("/tail", (_, _, view) => Task.FromResult(Page.Section(
            view.Own.Heading,
            OwnModelSection.Charts(view.Own, view.Losses.Total),
            OwnModelSection.Fit(view.Own, view.Losses.Total))));
        Tab("/backtest", (context, name, view) => Task.FromResult(Backtests(context, name, view)));

        void Tab(string path, Func<HttpContext, string, PortfolioView, Task<Html>> content) => pages
            .MapGet("/portfolios/{name}" + path, async (string name, HttpContext context) =>
            {
                var view = await context.ViewAsync(name);
                var caveats = view.Warnings.Where(warning => warning.Code is "out-of-date" or "recomputed");
                return PortfolioPages.Show(
                    context, name, path, Html.Join(Figures.Warnings(caveats), await content(context, name, view)));
            })
            .Guarded(Role.Viewer, Subject.Portfolio);
    }

    private static Html Contributions(PortfolioView view)
    {
        var ofForecast = view.Forecast is { } forecast ? ForecastTables.Details(forecast).Skip(1) : [];
        var others = ContributionTables.All(view, MostContributions);
        var tables = Html.Join(
            Page.SectionIfAny(
                $"The forecast for the next {view.Period.Noun()}",
                Page.Grid(ofForecast.Select(table => table.ToHtml()))),
            Page.SectionIfAny("The other figures", Page.Grid(others.Select(table => table.ToHtml()))));
        return tables.IsEmpty
            ? Parts.Empty("The ES is infinite or could not be split, so there are no contributions to show.")
            : Html.Join(Html.If(view.Exposures.Count > FilteredFrom, Parts.Filter("Find a position")), tables);
    }

    private static async Task<Html> DependenceAsync(HttpContext context, string name, PortfolioView view)
    {
        if (!view.HasDependence)
        {
            return Html.Join(
                Parts.Empty("Dependence needs a joint model of two or more positions, and this fit has none."),
                Figures.Warnings(view.StressWarnings));
        }

        var api = ApiRoutes.Prefix + PortfolioPages.PathOf(name);
        var downloads = Html.Of($"""
            <div class="actions">{Parts.LinkButton($"{api}/scenarios", "Download 1,000 scenarios")}
            {Parts.Download($"{api}/model", $"{name}-model.json", "Download the model")}
            {Html.If(
                view.NextBlock.Joint is not null,
                Parts.Download($"{api}/model?filter=true", $"{name}-next-model.json", "Download the next block's"))}
            </div>{Page.Note("The first two are of the long-run model.")}
            """);
        return Html.Join(
            DependenceSection.Of(view.NextBlock, view.LongRun),
            Html.If(context.AsOf() is null, downloads),
            await ProbabilitySection.OfAsync(context, name, view));
    }

    private static Html Backtests(HttpContext context, string name, PortfolioView view)
    {
        var forecast = view.Forecast is { Backtest: { } record } made
            ? Html.Join(
                Page.Paragraph(BacktestTable.Verdict(record, worst: null)),
                ForecastCharts.Record(made),
                Figures.Table(BacktestTable.Header(withWorst: false), BacktestTable.Rows(record, worst: null)))
            : Html.Empty;
        var own = view.Own.Backtest is null
            ? Missing(JobRequest.Of(JobKind.Backtest), "of the portfolio's own model, level and window")
            : OwnModelSection.Backtest(view.Own);
        var joint = view.NextBlock.Backtest is { } past
            ? JointBacktestSection.Of(past, view.Unit)
            : Missing(OwnJobs.Request(JobKind.JointBacktest, nextBlock: true), "of the next block's model");
        return Html.Join(
            Page.SectionIfAny("The forecast", forecast),
            Page.Section(view.Own.Heading, own),
            Page.SectionIfAny("The stress loss", Html.If(view.NextBlock.Joint is not null, joint)));

        Html Missing(JobRequest job, string subject) => context.AsOf() is null
            ? Parts.Empty(
                $"No backtest {subject} has completed on this fit. {PortfolioPages.WhoCanRun(context)}",
                JobsTab.Start(context, name, job))
            : Parts.Empty($"No backtest {subject} was run on this fit.");
    }
}
