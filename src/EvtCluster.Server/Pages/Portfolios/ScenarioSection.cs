using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Grains.Portfolios;
using EvtCluster.Reports;
using EvtCluster.Server.Access;
using EvtCluster.Server.Views;

namespace EvtCluster.Server.Pages.Portfolios;

/// <summary>
/// The scenarios that are kept with a book: what it would lose in each, and the forms that keep them.
/// </summary>
internal static class ScenarioSection
{
    private const string Path = "/named-scenarios";

    public static void Map(IEndpointRouteBuilder pages)
    {
        var edits = pages.MapGroup("/portfolios/{name}" + Path).Guarded(Role.Analyst, Subject.Portfolio);
        edits.MapPost("", (string name, HttpContext context) => ChangeAsync(context, name, Add));
        edits.MapPost("/delete", (string name, HttpContext context) =>
            ChangeAsync(context, name, (form, kept) => kept.Remove(form.Form["scenario"].ToString())));
    }

    public static Html Of(HttpContext context, PortfolioState portfolio, ScenarioLosses losses)
    {
        var path = PortfolioPages.PathOf(portfolio.Name, Path);
        var fields = Html.Join(
            Forms.Row(
                Forms.Input("scenario", "Name of the scenario", hint: "Russian default", required: true),
                Forms.Input("from", "Either a past range, from", type: "date"),
                Forms.Input("to", "to", type: "date")),
            Forms.Area(
                "shocks", "Or shocks to assets and currencies, one on each line", "", "IBM=-20%\nEUR=5%", rows: 3),
            Forms.Submit("Add the scenario"));
        var table = TradeTables.Scenarios(losses, context.MayChange() ? Remover : null);
        return Page.Section(
            "Named scenarios",
            losses.Scenarios is [] ? Parts.Empty("No scenario is kept with this book.") : table.ToHtml(),
            Figures.Warnings(TradeTables.WarningsOf(losses)),
            Html.If(context.MayChange(), context.Form(path, fields, etag: portfolio.ETag())));

        Entry Remover(ScenarioLoss scenario)
        {
            var button = Html.Of($"""{Forms.Hidden("scenario", scenario.Name)}<button>Remove</button>""");
            var form = context.Form($"{path}/delete", button, etag: portfolio.ETag());
            return Entry.FromString("Remove") with { Markup = form };
        }
    }

    private static void Add(HttpRequest form, Dictionary<string, NamedScenario> kept)
    {
        var name = form.Text("scenario") ?? throw new InputException("The scenario has no name. Give it one.");
        var scenario = new NamedScenario
        {
            From = form.Day("from"),
            To = form.Day("to"),
            Shocks = form.Text("shocks") is { } shocks ? Trades.Shocks(shocks) : null,
        };
        if (!kept.TryAdd(name, scenario))
        {
            throw new InputException($"There is a scenario '{name}' already. Remove it first, or choose another name.");
        }
    }

    private static async Task<IResult> ChangeAsync(
        HttpContext context, string name, Action<HttpRequest, Dictionary<string, NamedScenario>> change)
    {
        var seen = await context.SeenAsync(name);
        var scenarios = new Dictionary<string, NamedScenario>(seen.Definition.Scenarios ?? []);
        change(context.Request, scenarios);
        var edit = new ReplaceDefinition(seen.Definition with { Scenarios = scenarios.Count == 0 ? null : scenarios });
        return await Replies.GoToAfter(context.SaveAsync(seen, edit), PortfolioPages.PathOf(name, WhatIfTab.Path));
    }
}
