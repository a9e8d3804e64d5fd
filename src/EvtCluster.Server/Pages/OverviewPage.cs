using EvtCluster.Contracts;
using EvtCluster.Reports;
using EvtCluster.Server.Access;
using EvtCluster.Server.Pages.Portfolios;
using EvtCluster.Server.Views;

namespace EvtCluster.Server.Pages;

/// <summary>All portfolios at a glance, those in trouble first.</summary>
internal static class OverviewPage
{
    private const int FilteredFrom = 10;

    public static void Map(IEndpointRouteBuilder pages) =>
        pages.MapGet("/", ShowAsync).Guarded(Role.Viewer, Subject.Lists);

    private static async Task<IResult> ShowAsync(HttpContext context, Listings listings)
    {
        var page = await listings.PortfoliosAsync(context.Caller(), Parts.PagingOf(context));
        var create = Html.Join(
            Parts.LinkButton(DefinitionPages.NewPath, "New portfolio"),
            Html.If(page.Items.Count > 1, Parts.LinkButton(DefinitionPages.NewRollUpPath, "New roll-up")));
        var body = page.Items.Count == 0 ? Nothing(context) : List(context, page);
        return context.Show("Portfolios", Place.Portfolios, body, Html.If(context.MayChange(), create));
    }

    private static Html Nothing(HttpContext context) => context.MayChange()
        ? Parts.Empty(
            "There is no portfolio yet. Upload a file of prices or returns, then put positions on it.",
            Parts.LinkButton("/data", "Upload data"))
        : Parts.Empty("This key sees no portfolio yet. Ask an analyst to create one.");

    private static Html List(HttpContext context, Paged<Portfolio> page)
    {
        var among = $"of {page.Items.Count}" + (page.Next is null ? "" : " on this page");
        var tiles = Tile.Row(
            Count("Over a limit", AlertKind.Breach),
            Count("Near a limit", AlertKind.Warning),
            Count("Failed refit or run", AlertKind.Failure),
            Count("Stale data", AlertKind.StaleData));
        var isRefitting = page.Items.Any(portfolio => portfolio is { OutOfDate: true, RefitFailure: null });
        return Html.Join(
            Html.If(page.Items.Count > FilteredFrom, Parts.Filter("Find a portfolio")),
            Parts.Live("portfolios", isRefitting ? 2 : 15, Html.Join(tiles, PortfolioTables.List(page.Items).ToHtml())),
            Parts.More(context, page));

        Tile Count(string name, AlertKind kind)
        {
            var count = page.Items.Count(portfolio => portfolio.Alerts.Any(alert => alert.Kind == kind));
            return new Tile(name, $"{count}", among) { State = count > 0 ? Parts.NameOf(kind) : "" };
        }
    }
}
