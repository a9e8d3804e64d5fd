using EvtCluster.Grains.Portfolios;
using EvtCluster.Reports;
using EvtCluster.Server.Access;
using EvtCluster.Server.Views;

namespace EvtCluster.Server.Pages.Portfolios;

/// <summary>Why the forecast ES changed between two days, as a waterfall and by line.</summary>
internal static class ChangeTab
{
    public const string Path = "/change";
    private const int MostLines = 15;

    public static void Map(IEndpointRouteBuilder pages) =>
        pages.MapGet("/portfolios/{name}" + Path, ShowAsync).Guarded(Role.Viewer, Subject.Portfolio);

    private static async Task<IResult> ShowAsync(string name, HttpContext context, HistoryQueries history)
    {
        var from = context.Request.ChosenDay("from");
        var chooser = Forms.Chooser(
            PortfolioPages.PathOf(name, Path),
            "Explain",
            Forms.Input("from", "From (the day before, if empty)", $"{from:O}", type: "date"),
            Forms.Input(PortfolioPages.DayField, "To (now, if empty)", $"{context.AsOf():O}", type: "date"));
        var explained = await PortfolioPages.OrReasonAsync(
            async () => Explained(await history.ExplainAsync(context.QuestionOfDay(name), from)));
        return PortfolioPages.Show(context, name, Path, Html.Join(chooser, explained));
    }

    private static Html Explained(Explanation change) => Html.Join(
        Figures.Warnings(change.Warnings),
        Page.Paragraph(Finding(change)),
        BarChart.Waterfall(
            HistoryTables.TitleOf(change),
            (HistoryTables.NameOf(change.From), change.From.ExpectedShortfall),
            HistoryTables.Steps(change),
            HistoryTables.NameOf(change.To)),
        HistoryTables.Movers(change, MostLines).ToHtml(),
        Html.Of($"""
            <p class="note">If a move comes from a wrong price, correct it in the data:
            {change.To.Snapshot.Sources.Select(source => Html.Of($" {Parts.DatasetLink(source.Dataset)}"))}.</p>
            """));

    private static string Finding(Explanation change)
    {
        if (change.Change == 0)
        {
            return "The forecast ES did not change.";
        }

        var (verb, size) = (change.Change > 0 ? "rose" : "fell", Figures.Money(Math.Abs(change.Change), change.Unit));
        var rise = Figures.Rise(change.From.ExpectedShortfall, change.To.ExpectedShortfall);
        return $"The forecast ES {verb} by {size} ({rise}). The line that moved most is {change.Lines[0].Name}, by "
            + $"{Entry.Change(change.Lines[0].Change).Text}.";
    }
}
