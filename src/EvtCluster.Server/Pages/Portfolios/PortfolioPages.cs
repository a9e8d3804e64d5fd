using EvtCluster.Contracts;
using EvtCluster.Grains.Portfolios;
using EvtCluster.Reports;
using EvtCluster.Reports.Books;
using EvtCluster.Server.Access;
using EvtCluster.Server.Api;
using EvtCluster.Server.Views;

namespace EvtCluster.Server.Pages.Portfolios;

/// <summary>One portfolio's tabs.</summary>
internal static class PortfolioPages
{
    private static readonly (string Path, string Name)[] Tabs =
    [
        ("", "Summary"), ("/tail", "Tail fit"), ("/dependence", "Dependence"), ("/contributions", "Contributions"),
        ("/backtest", "Backtest"),
        ("/runs", "Runs"), ("/what-if", "What if"), ("/jobs", "Jobs"), ("/settings", "Settings"),
    ];

    public static void Map(IEndpointRouteBuilder pages)
    {
        Tab("", Summary);
        Tab("/tail", (_, _, view) => Html.Join(
            Page.Grid([TailCharts.Fit(view.Losses.Total, view.Risk), .. BallSection.ChartsAt(view)]),
            AdviceSection.OfBall(view.Calibration),
            BookSection.Fit(view)));
        Tab("/dependence", (_, portfolio, view) => view.Joint?.Model is { Dimension: > 1 }
            ? Html.Join(DependenceSection.Of(view), Downloads(portfolio.Name))
            : Parts.Empty(
                "Dependence needs a joint model of two or more positions. "
                + "The summary's warnings say why one could not be fitted."));
        Tab("/contributions", (_, _, view) => Html.Join(
            Html.If(view.Exposures.Count > 30, Parts.Filter("Find a position")),
            ContributionSection.Of(view, PortfolioRules.MaxPositions)));
        Tab("/backtest", (context, portfolio, view) => view.Backtest is null
            ? Parts.Empty(
                "No backtest has completed on this fit. " + WhoCanRun(context),
                JobsTab.Start(context, portfolio.Name, JobKind.Backtest))
            : BacktestCharts.Section(view.Backtest));
        pages.MapGet("/portfolios/{name}/explore", Explorer.AnswerAsync).Guarded(Role.Viewer, Subject.Portfolio);
        pages.MapGet("/portfolios/{name}/runs", RunsTab.ShowAsync).Guarded(Role.Viewer, Subject.Portfolio);
        JobsTab.Map(pages);

        void Tab(string path, Func<HttpContext, Portfolio, PortfolioView, Html> content) => pages
            .MapGet(
                $"/portfolios/{{name}}{path}",
                async (string name, HttpContext context, IGrainFactory grains, PortfolioViews views) =>
                    Show(context, name, path,
                        content(
                            context,
                            await grains.GetGrain<IPortfolioGrain>(name).GetAsync(),
                            await views.OfPortfolioAsync(name))))
            .Guarded(Role.Viewer, Subject.Portfolio);
    }

    public static IResult Show(HttpContext context, string name, string tab, Html content)
    {
        var links = Tabs.Where(entry => entry.Path != "/settings" || context.MayChange())
            .Select(entry => Layout.Link($"/portfolios/{name}{entry.Path}", entry.Name, entry.Path == tab));
        return context.Show(
            name,
            Place.Portfolios,
            Html.Of($"""<nav class="tabs" aria-label="Portfolio">{links}</nav>{content}"""),
            Parts.LinkButton($"{ApiRoutes.Prefix}/portfolios/{name}/report", "Download report"));
    }

    private static string WhoCanRun(HttpContext context) =>
        context.MayChange() ? "Run one now." : "Ask an analyst to run one.";

    private static Html Downloads(string name) => Html.Of($"""
        <div class="actions">{Parts.LinkButton($"{ApiRoutes.Prefix}/portfolios/{name}/scenarios", "Download 1,000 scenarios")}
        <a class="button" download="{name}-model.json" href="{ApiRoutes.Prefix}/portfolios/{name}/model">Download the model</a></div>
        """);

    private static Html Summary(HttpContext context, Portfolio portfolio, PortfolioView view)
    {
        var limits = PortfolioAlerts.Uses(portfolio).Select(use => new[]
        {
            Html.Text(use.Figure), Html.Text(Figures.Amount(use.Value)), Html.Text(Figures.Amount(use.Limit)),
            Parts.Meter(use.Share, Figures.Percent(use.Share, 0)),
        }).ToArray();
        var stress = view.StressCells.Count == 0
            ? Parts.Empty("No sweep with stress cells has completed on this fit. " + WhoCanRun(context),
                JobsTab.Start(context, portfolio.Name, JobKind.Sweep))
            : Html.Join(
                StressSection.Charts(view.StressCells, view.UnitName, view.Joint, view.Calibration),
                StressSection.HeatMap(
                    view.StressCells, (view.Featured ?? view.StressCells[0]).Adversary, view.UnitName),
                AdviceSection.OfAdversaries(view.Calibration, view.UnitName),
                Html.Of(
                    $"<details><summary>What the stress loss and δ "
                    + $"mean</summary>{StressSection.Explanation(view)}</details>"));
        return Html.Join(
            Html.Join(portfolio.Alerts.Select(alert => Html.Of($"<p>{Parts.Badges([alert])} {alert.Message}</p>"))),
            BookSection.Tiles(view),
            Page.Note(Findings.Scope(view)),
            Figures.Warnings(view.Warnings),
            Page.Section("If the model is wrong by δ", Explorer.Of(portfolio.Name, view)),
            Page.Section("Stress ES", stress),
            Page.Section("VaR and ES", BookSection.Table(view, view.Risk), BookSection.Conditional(view)),
            limits.Length == 0 ? Html.Empty : Page.Section("Limits", Figures.Table(
                [$"At {Figures.Percent(portfolio.Headline.Level)}", $"Now, {view.UnitName}", "Limit", "Use"], limits)),
            Page.Section("Computed from", Figures.Facts(view.Provenance)));
    }
}
