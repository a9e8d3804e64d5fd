using EvtCluster.Contracts;
using EvtCluster.Extremes.Forecasting;
using EvtCluster.Grains.Portfolios;
using EvtCluster.Reports;
using EvtCluster.Server.Access;
using EvtCluster.Server.Api;
using EvtCluster.Server.Views;
using Microsoft.AspNetCore.Http.Extensions;

namespace EvtCluster.Server.Pages.Portfolios;

/// <summary>
/// Trades tried beside the current book, and its hedges. Trying saves nothing, so a viewer may do it too.
/// </summary>
internal static class WhatIfTab
{
    public const string Path = "/what-if";
    private const string Id = "compared";
    private const int TradeRows = 3, MostHedges = 30;

    public static void Map(IEndpointRouteBuilder pages)
    {
        const string Route = "/portfolios/{name}" + Path;
        pages.MapGet(Route, ShowAsync).Guarded(Role.Viewer, Subject.Portfolio);
        pages.MapPost(Route, CompareAsync).Guarded(Role.Viewer, Subject.Portfolio);
        pages.MapPost(Route + "/save", SaveAsync).Guarded(Role.Analyst, Subject.Portfolio);
    }

    private static async Task<IResult> ShowAsync(string name, HttpContext context, TradeQueries trades)
    {
        var portfolio = await context.Control(name).GetStateAsync();
        var question = context.Question(name);
        var hedges = await PortfolioPages.OrReasonAsync(async () => TradeTables.Hedges(
            (await trades.HedgesAsync(question)).Value, hedge => TryLink(portfolio, hedge), MostHedges).ToHtml());
        var trial = portfolio.Definition.Children is null
            ? await TrialAsync(context, portfolio, trades)
            : Parts.Empty("A roll-up holds nothing of its own. Try a trade on the child that would hold it.");
        return PortfolioPages.Show(context, name, Path, Html.Join(
            trial,
            Page.Section("Hedges", hedges),
            ScenarioSection.Of(context, portfolio, (await trades.ScenariosAsync(question)).Value)));
    }

    /// <summary>The form, with the trade that a hedge's link put in the address already tried.</summary>
    private static async Task<Html> TrialAsync(HttpContext context, PortfolioState portfolio, TradeQueries trades)
    {
        var definition = portfolio.Definition;
        var linked = (context.Request.Chosen("line"), context.Request.Chosen("size")) is ({ } line, { } size)
            ? new Trade(line, TypedAmount.Parse("The size", size))
            : null;
        var comparison = linked is null
            ? Parts.Empty("Change some lines, or the whole book, and press Compare. Nothing is saved.")
            : await PortfolioPages.OrReasonAsync(
                () => ComparedAsync(context, portfolio, Trades.Apply(definition, [linked]), trades));
        var fields = Html.Join(
            TradeFields.Of(definition, TradeRows, linked),
            PositionText.Field(definition),
            Forms.Submit("Compare", "Comparing…"));
        return context.Form(
            PortfolioPages.PathOf(portfolio.Name, Path), Page.Grid(fields, Answer(comparison)), Id, portfolio.ETag());
    }

    private static Html Answer(Html comparison) => Html.Of($"""<div id="{Id}" role="status">{comparison}</div>""");

    private static Entry TryLink(PortfolioState portfolio, Hedge hedge)
    {
        if (Trades.Of(hedge, portfolio.Definition) is not { } trade)
        {
            return Entry.None;
        }

        var query = new QueryBuilder { { "line", trade.Line }, { "size", TypedAmount.Write(trade.Size) } };
        var path = PortfolioPages.PathOf(portfolio.Name, Path) + query;
        var link = Html.Of($"""<a href="{path}" aria-label="Try the hedge in {hedge.Name}">Try it</a>""");
        return Entry.FromString("Try it") with { Markup = link };
    }

    private static PortfolioDefinition Traded(HttpRequest form, PortfolioState seen) =>
        TradeFields.Read(form, PositionText.Read(form, seen.Definition));

    private static async Task<IResult> CompareAsync(string name, HttpContext context, TradeQueries trades)
    {
        var seen = await context.SeenAsync(name);
        return Replies.Markup(Answer(await ComparedAsync(context, seen, Traded(context.Request, seen), trades)));
    }

    private static async Task<Html> ComparedAsync(
        HttpContext context, PortfolioState seen, PortfolioDefinition traded, TradeQueries trades)
    {
        var tried = await trades.WhatIfAsync(context.Question(seen.Name), new ReplaceDefinition(traded));
        var save = Forms.SubmitTo(
            PortfolioPages.PathOf(seen.Name, $"{Path}/save"),
            "Save as the book",
            $"Make these the positions of {seen.Name}?");
        return Html.Join(
            Html.Join(ComparisonTables.WhatIf(tried).Select(table => table.ToHtml())),
            Figures.Warnings(tried.After.Forecast.Warnings),
            Html.If(context.MayChange(), Html.Of($"""<div class="actions needs-preview">{save}</div>""")));
    }

    private static async Task<IResult> SaveAsync(string name, HttpContext context)
    {
        var seen = await context.SeenAsync(name);
        var edit = new ReplaceDefinition(Traded(context.Request, seen));
        return await Replies.GoToAfter(context.SaveAsync(seen, edit), PortfolioPages.PathOf(name));
    }
}
