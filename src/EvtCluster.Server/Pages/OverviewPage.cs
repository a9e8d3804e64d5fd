using EvtCluster.Contracts;
using EvtCluster.Grains;
using EvtCluster.Grains.Portfolios;
using EvtCluster.Reports;
using EvtCluster.Server.Access;
using EvtCluster.Server.Views;
using EvtCluster.Server.Pages.Portfolios;

namespace EvtCluster.Server.Pages;

/// <summary>All portfolios at a glance, those in trouble first.</summary>
internal static class OverviewPage
{
    private static readonly string[] Header =
        ["Portfolio", "Level", "Unit", "VaR", "Worst-case VaR", "ES", "Worst-case ES", "ES change", "Limit use",
            "Backtest: model, worst case", "Data age", "Alerts"];

    public static void Map(IEndpointRouteBuilder pages) =>
        pages.MapGet("/", ShowAsync).Guarded(Role.Viewer, Subject.Lists);

    private static async Task<IResult> ShowAsync(HttpContext context, Listings listings, ClusterSettings settings)
    {
        var page = await listings.PortfoliosAsync(context.Caller(), Parts.PagingOf(context));
        var create = Html.If(context.MayChange(), Parts.LinkButton(DefinitionPages.NewPath, "New portfolio"));
        if (page.Items.Count == 0)
        {
            return context.Show("Portfolios", Place.Portfolios, context.MayChange()
                ? Parts.Empty(
                    "There is no portfolio yet. Upload a file of prices or returns, then put positions on it.",
                    Parts.LinkButton("/data", "Upload data"))
                : Parts.Empty("This key sees no portfolio yet. Ask an analyst to create one."), create);
        }

        var ordered = page.Items.OrderBy(portfolio => portfolio.Alerts.Min(alert => (int?)alert.Kind) ?? int.MaxValue);
        return context.Show("Portfolios", Place.Portfolios, Html.Join(
            Figures.Tiles(
                ("Portfolios", $"{page.Items.Count}", page.Next is null ? "in all" : "on this page"),
                ("Over a limit", Count(AlertKind.Breach), "portfolios"),
                ("Failed refit or run", Count(AlertKind.Failure), "portfolios"),
                ("Stale data", Count(AlertKind.StaleData), "portfolios")),
            Html.If(page.Items.Count > 10, Parts.Filter("Find a portfolio")),
            Parts.Live(
                "portfolios",
                15,
                Figures.Table(Header, ordered.Select(portfolio => Row(portfolio, settings.Clock.GetUtcNow())))),
            Parts.More(context, page),
            Page.Note("VaR and ES are losses over one row of the data, usually a day. "
                + "The worst case is the largest within each portfolio's ball of models. "
                + "The change is since the last scheduled run, or that run's own change where "
                + "the fit is still the same.")),
                create);

        string Count(AlertKind kind) =>
            $"{page.Items.Count(portfolio => portfolio.Alerts.Any(alert => alert.Kind == kind))}";
    }

    private static Html[] Row(Portfolio portfolio, DateTimeOffset now)
    {
        var figures = portfolio.Headline;
        var use = PortfolioAlerts.Uses(portfolio).MaxBy(use => use.Share);
        var noBall = portfolio.Definition.Risk is { Ball: null, Delta: null } ? "–" : "∞";
        return
        [
            Parts.PortfolioLink(portfolio.Name),
            .. new[]
            {
                Figures.Percent(figures.Level),
                portfolio.Snapshot.Unit ?? "–",
                Figures.Amount(figures.ValueAtRisk),
                Figures.Amount(figures.RobustValueAtRisk, noBall),
                Figures.Amount(figures.ExpectedShortfall),
                Figures.Amount(figures.RobustExpectedShortfall, noBall),
                Figures.Rise(EarlierShortfall(portfolio), figures.ExpectedShortfall),
            }.Select(Html.Text),
            use is null
                ? Parts.Dash
                : Html.Of(
                    $"""<span title="{use.Figure}">{Parts.Meter(use.Share, Figures.Percent(use.Share, 0))}</span>"""),
            Parts.Lights(portfolio.LastRun),
            Html.Of($"{PortfolioAlerts.AgeInDays(portfolio.Snapshot.Data, now):N0} d"),
            portfolio.Alerts.Length == 0 ? Parts.Dash : Parts.Badges(portfolio.Alerts),
        ];
    }

    private static double? EarlierShortfall(Portfolio portfolio) =>
        portfolio.LastRun is { Headline: { } figures } run && figures.Level == portfolio.Headline.Level
            ? figures.ExpectedShortfall
                - (run.Snapshot?.Id == portfolio.Snapshot.Id ? run.Change?.ExpectedShortfall : 0)
            : null;
}
