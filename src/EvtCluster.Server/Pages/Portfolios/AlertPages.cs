using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Grains.Portfolios;
using EvtCluster.Reports;
using EvtCluster.Server.Access;
using EvtCluster.Server.Api;
using EvtCluster.Server.Views;

namespace EvtCluster.Server.Pages.Portfolios;

/// <summary>The open alerts of all portfolios, and each portfolio's history of them.</summary>
internal static class AlertPages
{
    /// <summary>Of the page of all portfolios, and of the tab of one.</summary>
    public const string Path = "/alerts";

    public static void Map(IEndpointRouteBuilder pages)
    {
        pages.MapGet(Path, AllAsync).Guarded(Role.Viewer, Subject.Lists);
        pages.MapGet("/portfolios/{name}" + Path, HistoryAsync).Guarded(Role.Viewer, Subject.Portfolio);
        pages.MapPost("/portfolios/{name}/alerts/{alert}/acknowledge", AcknowledgeAsync)
            .Guarded(Role.Analyst, Subject.Portfolio);
    }

    /// <summary>A portfolio's open alerts, a line each, for the top of its page.</summary>
    public static Html Lines(Portfolio portfolio) => Html.Join(portfolio.Alerts.Select(alert => Html.Of($"""
        <p>{Parts.Badges([alert])} {Page.Worded(alert.Message)}
        {Parts.Link($"/portfolios/{portfolio.Name}{Path}", alert.IsAcknowledged ? "Acknowledged" : "Respond")}</p>
        """)));

    private static async Task<IResult> AllAsync(HttpContext context, Listings listings)
    {
        var open = await listings.AlertsAsync(context.Caller().Portfolios);
        var rows = open.OrderBy(alert => (alert.IsAcknowledged, Parts.Urgency(alert.Kind))).Select(alert => new[]
        {
            Parts.Link($"/portfolios/{alert.Portfolio}{Path}", alert.Portfolio),
            Parts.Badge(alert.Kind),
            Parts.Time(alert.RaisedAt),
            Html.Join(Page.Worded(alert.Message), Html.If(alert.OutOfDate, Parts.Badge("out of date"))),
            alert.IsAcknowledged ? Html.Text("acknowledged") : Acknowledger(context, alert.Portfolio, alert.Id, true),
        });
        var list = open.Count == 0
            ? Parts.Empty("No alert is open. Each portfolio's own tab has its past ones.")
            : Figures.Table(["Portfolio", "Kind", "Since", "Alert", "Response"], rows, style: "words cards alerts");
        return context.Show("Open alerts", Place.Alerts, Parts.Live("alerts", 15, list));
    }

    private static async Task<IResult> HistoryAsync(string name, HttpContext context, Listings listings)
    {
        var page = await listings.AlertHistoryAsync(context.Caller(), name, Parts.PagingOf(context, 50));
        var alerts = page.Items.OrderBy(alert => !alert.IsOpen).Select(alert => Html.Of($"""
            <article class="alert"><p>{Parts.Badges([alert])}{Parts.Badge(PortfolioTables.StateOf(alert))}
            {Page.Worded(alert.Message)} <small>Alert {alert.Id}</small></p>
            <ul class="history">{alert.History.Select(Step)}</ul>
            {Html.If(alert.IsOpen, Acknowledger(context, name, alert.Id!, isAmongAll: false))}</article>
            """));
        return PortfolioPages.Show(context, name, Path, page.Items.Count == 0
            ? Parts.Empty("This portfolio has had no alert.")
            : Html.Join(Parts.Live("alerts", 15, Html.Join(alerts)), Parts.More(context, page)));
    }

    private static Html Step(AlertEvent step)
    {
        var by = step.By is null ? "" : $" by {step.By}";
        var figure = step.Value is null ? "" : $", at {Figures.Amount(step.Value)}";
        var comment = Html.If(step.Comment is not null, Html.Of($": <q>{step.Comment}</q>"));
        return Html.Of($"<li>{Parts.Time(step.At)} {OptionText.Name(step.Kind)}{by}{figure}{comment}</li>");
    }

    private static Html Acknowledger(HttpContext context, string portfolio, string alert, bool isAmongAll) => Html.If(
        context.MayChange(),
        context.Form($"/portfolios/{portfolio}/alerts/{alert}/acknowledge", Html.Of($"""
            <div class="chooser">{Html.If(isAmongAll, Forms.Hidden("among-all", "true"))}
            {Forms.Input("comment", "Comment")}<button>Acknowledge</button></div>
            """)));

    private static Task<IResult> AcknowledgeAsync(string name, string alert, HttpContext context, IGrainFactory grains)
    {
        var portfolio = grains.GetGrain<IPortfolioControl>(name);
        return Replies.GoToAfter(
            portfolio.AcknowledgeAsync(alert, context.Request.Text("comment"), context.Conditions()),
            context.Request.Text("among-all") is null ? $"/portfolios/{name}{Path}" : Path);
    }
}
