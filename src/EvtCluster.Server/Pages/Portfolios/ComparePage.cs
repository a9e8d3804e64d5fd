using EvtCluster.Grains.Portfolios;
using EvtCluster.Reports;
using EvtCluster.Server.Access;
using EvtCluster.Server.Views;

namespace EvtCluster.Server.Pages.Portfolios;

/// <summary>Two books' forecasts side by side.</summary>
internal static class ComparePage
{
    public const string Path = "/compare";
    private const int MostLines = 30;

    public static void Map(IEndpointRouteBuilder pages) =>
        pages.MapGet("/portfolios/{name}" + Path, ShowAsync).Guarded(Role.Viewer, Subject.Portfolio);

    private static async Task<IResult> ShowAsync(
        string name, HttpContext context, Listings listings, ForecastQueries forecasts)
    {
        await context.Control(name).GetStateAsync();
        var other = context.Request.Chosen("with");
        var others = (await listings.PortfolioNamesAsync(context)).Where(known => known != name);
        var chooser = Forms.Chooser(
            PortfolioPages.PathOf(name, Path),
            "Compare",
            Forms.Select("with", "The other portfolio", ["", .. others], other, required: true),
            Forms.Input(PortfolioPages.DayField, "As of", $"{context.AsOf():O}", type: "date"));
        var compared = other is null
            ? Parts.Empty("Choose a portfolio to set beside this one.")
            : await PortfolioPages.OrReasonAsync(
                async () => Compared(await forecasts.CompareAsync(context.QuestionOfDay(name), other)));
        return PortfolioPages.Show(context, name, Path, Html.Join(chooser, compared));
    }

    private static Html Compared(Comparison books) => Html.Join(
        Figures.Warnings(ComparisonTables.WarningsOf(books)),
        Page.Grid(ComparisonTables.Ladders(books).ToHtml(), ComparisonTables.Lines(books, MostLines).ToHtml()));
}
