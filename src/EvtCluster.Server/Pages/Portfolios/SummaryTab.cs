using EvtCluster.Contracts;
using EvtCluster.Grains.Portfolios;
using EvtCluster.Reports;
using EvtCluster.Reports.Books;
using EvtCluster.Server.Access;
using EvtCluster.Server.Views;

namespace EvtCluster.Server.Pages.Portfolios;

/// <summary>
/// A portfolio's first page: tomorrow's risk against its limits, and then the stress and long-run figures.
/// </summary>
internal static class SummaryTab
{
    public static void Map(IEndpointRouteBuilder pages) =>
        pages.MapGet("/portfolios/{name}", ShowAsync).Guarded(Role.Viewer, Subject.Portfolio);

    private static async Task<IResult> ShowAsync(
        string name, HttpContext context, IGrainFactory grains, ForecastQueries forecasts)
    {
        var portfolio = await grains.GetGrain<IPortfolioGrain>(name).GetAsync();
        var (view, isPresent) = (await context.ViewAsync(name), context.AsOf() is null);
        var isRollUp = portfolio.Definition.Children is not null && view.Forecast is not null;
        var children = isRollUp ? (await forecasts.ChildrenAsync(context.QuestionOfDay(name))).Value : null;
        var summary = Html.Join(
            Html.If(isPresent, AlertPages.Lines(portfolio)),
            Opening.Of(WithoutChildren(view, context, isRollUp)),
            Page.SectionIfAny("Children", Children(children, context.AsOf())),
            Page.SectionIfAny(
                "The forecast in detail", view.Forecast is { } made ? ForecastSection.Details(made) : Html.Empty),
            Page.Section("Stress ES", Stress(context, name, view), Figures.Warnings(view.StressWarnings)),
            Page.Section(
                view.Own.Heading,
                OwnModelSection.Of(view.Own),
                Page.Subheading("If the model is wrong by δ"),
                await Explorer.OfAsync(context, name, view)),
            Page.Folded("Computed from", Figures.Facts(view.Provenance)));
        var isRefitting = isPresent && portfolio is { OutOfDate: true, RefitFailure: null };
        return PortfolioPages.Show(context, name, "", Html.Join(
            Html.Of($"""<div class="status">{Page.Note(Opening.Scope(view))}{Chooser(context, name, view)}</div>"""),
            Parts.Live("summary", isRefitting ? 1 : null, summary)));
    }

    // A roll-up's groups are its children unless others were asked for, and those have a section of their own.
    private static PortfolioView WithoutChildren(PortfolioView view, HttpContext context, bool isRollUp) =>
        isRollUp && context.Request.Chosen("by") is null
            ? view with { Forecast = view.Forecast! with { Groups = null } }
            : view;

    private static Html Children(RollUpShares? shares, DateOnly? asOf)
    {
        return shares is null ? Html.Empty : ComparisonTables.Children(shares, Link).ToHtml();

        Entry Link(string child) =>
            Entry.FromString(child) with { Markup = Parts.Link(PortfolioPages.PathOf(child, "", asOf), child) };
    }

    private static Html Chooser(HttpContext context, string name, PortfolioView view)
    {
        string[] tags =
        [
            .. view.Losses.Tags
                .Where(tag => tag.Values.Distinct().Count() is var groups && groups > 1 && groups < tag.Values.Count)
                .Select(tag => tag.Name),
        ];
        var fields = Html.Join(
            Html.If(
                view.Losses.Total.Dates is not null,
                Forms.Input(PortfolioPages.DayField, "As of", $"{context.AsOf():O}", type: "date")),
            Html.If(tags.Length > 0, Forms.Select("by", "Group by", ["", .. tags], context.Request.Chosen("by"))));
        return Html.If(!fields.IsEmpty, Forms.Chooser(PortfolioPages.PathOf(name), "Show", fields));
    }

    private static Html Stress(HttpContext context, string name, PortfolioView view)
    {
        if (view.HasStress)
        {
            return StressSection.Of(view.NextBlock, view.LongRun);
        }

        var missing = $"No sweep with stress cells at {view.Own.LevelName} has completed on this fit.";
        var sweep = OwnJobs.Request(JobKind.Sweep, nextBlock: view.NextBlock.Joint is not null);
        return context.AsOf() is null
            ? Parts.Empty($"{missing} {PortfolioPages.WhoCanRun(context)}", JobsTab.Start(context, name, sweep))
            : Parts.Empty(missing);
    }
}
