using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Grains.Portfolios;
using EvtCluster.Reports;
using EvtCluster.Reports.Books;
using EvtCluster.Server.Access;
using EvtCluster.Server.Api;
using EvtCluster.Server.Views;

namespace EvtCluster.Server.Pages.Portfolios;

/// <summary>
/// What all of a portfolio's tabs share: their frame, the day that they show, and the way that they edit.
/// </summary>
internal static class PortfolioPages
{
    public const string DayField = "asOf";

    private static readonly Tab[] Tabs =
    [
        new("", "Summary"),
        new(PositionsTab.Path, "Positions"),
        new(ChangeTab.Path, "Why it changed"),
        new(RecordTab.Path, "Record"),
        new(WhatIfTab.Path, "What if", HasPast: false),
        new(AlertPages.Path, "Alerts", HasPast: false),
        new("/contributions", "Contributions"),
        new(ModelTabs.DependencePath, "Dependence"),
        new("/tail", "Tail fit"),
        new("/backtest", "Backtest"),
        new(RunsTab.Path, "Runs", HasPast: false),
        new("/jobs", "Jobs", HasPast: false),
        new(DefinitionPages.SettingsPath, "Settings", HasPast: false, Role.Analyst),
    ];

    public static string PathOf(string name, string tab = "", DateOnly? asOf = null) =>
        $"/portfolios/{name}{tab}" + (asOf is null ? "" : $"?{DayField}={asOf:O}");

    /// <summary>The past day that the page's address asks for, if any.</summary>
    public static DateOnly? AsOf(this HttpContext context) => context.Request.ChosenDay(DayField);

    /// <summary>The caller's question about the day that the page shows.</summary>
    public static Question QuestionOfDay(this HttpContext context, string name) =>
        context.Question(name) with { AsOf = context.AsOf() };

    public static IResult Show(HttpContext context, string name, string tab, Html content)
    {
        var asOf = Array.Find(Tabs, entry => entry.Path == tab) is { HasPast: false } ? null : context.AsOf();
        var links = Tabs.Where(entry => entry.Role <= context.Caller().Role).Select(
            entry => Layout.Link(PathOf(name, entry.Path, entry.HasPast ? asOf : null), entry.Name, entry.Path == tab));
        var past = Html.If(asOf is not null, Html.Of($"""
            <p class="past" role="status">This is the portfolio as of <time>{asOf:O}</time>.
            {Parts.Link(PathOf(name, tab == ComparePage.Path ? "" : tab), "Back to the present")}</p>
            """));
        return context.Show(
            name,
            Place.Portfolios,
            Html.Of($"""<nav class="tabs" aria-label="Portfolio">{links}</nav>{past}{content}"""),
            Html.Join(
                Parts.LinkButton(PathOf(name, ComparePage.Path, asOf), "Compare with…"),
                Parts.LinkButton(ApiRoutes.Prefix + PathOf(name, "/report", asOf), "Report"),
                Parts.LinkButton(ApiRoutes.Prefix + PathOf(name, "/export.xlsx", asOf), "Workbook")));
    }

    /// <summary>Where the data does not allow a part of a page, the reason stands in its place.</summary>
    public static async Task<Html> OrReasonAsync(Func<Task<Html>> part)
    {
        try
        {
            return await part();
        }
        catch (InputException refusal)
        {
            return Parts.Empty(refusal.Message);
        }
    }

    /// <summary>
    /// The present portfolio, provided that it is still the one that the request's form was written with.
    /// </summary>
    public static async Task<PortfolioState> SeenAsync(this HttpContext context, string name)
    {
        var portfolio = await Control(context, name).GetStateAsync();
        context.Conditions().RequireRevision("portfolio", name, portfolio.Revision);
        return portfolio;
    }

    /// <summary>
    /// Makes an edit that was worked out from the portfolio, unless someone else has changed it since.
    /// </summary>
    public static Task<Portfolio> SaveAsync(this HttpContext context, PortfolioState seen, PortfolioEdit edit) =>
        Control(context, seen.Name).EditAsync(edit, context.Conditions() with { IfMatch = [seen.Revision] });

    public static IPortfolioControl Control(this HttpContext context, string name) =>
        context.RequestServices.GetRequiredService<IGrainFactory>().GetGrain<IPortfolioControl>(name);

    public static string ETag(this PortfolioState portfolio) => Preconditions.ETagOf(portfolio.Revision);

    public static string WhoCanRun(HttpContext context) =>
        context.MayChange() ? "Run one now." : "Ask an analyst to run one.";

    /// <summary>The view of the day and the groups that the page's address asks for.</summary>
    public static Task<PortfolioView> ViewAsync(this HttpContext context, string name)
    {
        var by = context.Request.Chosen("by");
        var options = new ViewOptions { AsOf = context.AsOf(), Forecast = own => own with { By = by ?? own.By } };
        return context.RequestServices.GetRequiredService<PortfolioViews>().OfAsync(context.Question(name), options);
    }

    /// <param name="HasPast">It can show a past day.</param>
    private sealed record Tab(string Path, string Name, bool HasPast = true, Role Role = Role.Viewer);
}
