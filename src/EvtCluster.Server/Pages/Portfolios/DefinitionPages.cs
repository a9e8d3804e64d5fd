using EvtCluster.Contracts;
using EvtCluster.Grains;
using EvtCluster.Grains.Portfolios;
using EvtCluster.Reports;
using EvtCluster.Server.Access;
using EvtCluster.Server.Api;
using EvtCluster.Server.Hosting;
using EvtCluster.Server.Views;

namespace EvtCluster.Server.Pages.Portfolios;

/// <summary>Creates, changes and deletes portfolios and roll-ups.</summary>
internal static class DefinitionPages
{
    public const string NewPath = "/new-portfolio", NewRollUpPath = "/new-roll-up", SettingsPath = "/settings";

    public static void Map(IEndpointRouteBuilder pages)
    {
        New(NewPath, "New portfolio", new PortfolioDefinition());
        New(NewRollUpPath, "New roll-up", new PortfolioDefinition { Children = [] });
        var one = pages.MapGroup("/portfolios/{name}").Guarded(Role.Analyst, Subject.Portfolio);
        one.MapGet(SettingsPath, SettingsAsync);
        one.MapPost(SettingsPath, SaveAsync).WithMetadata(PositionUpload.Route);
        one.MapPost("/delete", (string name, HttpContext context) =>
            Replies.GoToAfter(context.Control(name).RemoveAsync(context.Conditions()), "/"));

        void New(string path, string title, PortfolioDefinition blank)
        {
            var route = pages.MapGroup(path).Guarded(Role.Analyst, Subject.Lists);
            route.MapGet("", (HttpContext context, Listings listings, string? dataset) =>
                NewAsync(context, listings, title, blank with { Dataset = dataset ?? "" }));
            route.MapPost("", (HttpContext context, Listings listings) => CreateAsync(context, listings, blank))
                .WithMetadata(PositionUpload.Route);
        }
    }

    /// <summary>The portfolios that the caller may see.</summary>
    public static async Task<IEnumerable<string>> PortfolioNamesAsync(this Listings listings, HttpContext context) =>
        (await listings.PortfoliosAsync(context.Caller(), new Paging(Limit: ServiceLimits.PageSize))).Items
        .Select(portfolio => portfolio.Name);

    /// <summary>What a definition can be made of: portfolios for a roll-up, and else datasets.</summary>
    private static async Task<string[]> SourcesAsync(
        HttpContext context, Listings listings, PortfolioDefinition definition)
    {
        if (definition.Children is { } children)
        {
            return [.. (await listings.PortfolioNamesAsync(context)).Union(children)];
        }

        var datasets = await listings.DatasetsAsync(context.Caller(), new Paging(Limit: ServiceLimits.PageSize));
        return [.. datasets.Items.Select(dataset => dataset.Name).Union(definition.AllDatasets()).Except([""])];
    }

    private static async Task<IResult> NewAsync(
        HttpContext context, Listings listings, string title, PortfolioDefinition blank)
    {
        var sources = await SourcesAsync(context, listings, blank);
        var name = Forms.Input("name", "Name", hint: "rates-book", required: true);
        var none = blank.Children is null
            ? Parts.Empty("A portfolio needs data. Upload a file first.", Parts.LinkButton("/data", "Upload data"))
            : Parts.Empty("A roll-up is made of portfolios. Create those first.");
        var form = context.Form(context.Request.Path.Value!, DefinitionForm.Of(blank, sources, name));
        return context.Show(title, Place.Portfolios, sources.Length == 0 ? none : form);
    }

    private static async Task<IResult> CreateAsync(HttpContext context, Listings listings, PortfolioDefinition blank)
    {
        var name = Names.Checked("portfolio", context.Request.Text("name"));
        Permissions.CheckPortfolio(context.Caller(), name);
        await listings.RequireFreeAsync(DocumentKinds.Portfolios, name);
        var edit = new ReplaceDefinition(await DefinitionForm.ReadAsync(context, blank));
        return await Replies.GoToAfter(
            context.Control(name).EditAsync(edit, context.Conditions() with { MustBeNew = true }),
            PortfolioPages.PathOf(name));
    }

    private static async Task<IResult> SettingsAsync(string name, HttpContext context, Listings listings)
    {
        var portfolio = await context.Control(name).GetStateAsync();
        var sources = await SourcesAsync(context, listings, portfolio.Definition);
        var others = portfolio.Definition.Children is null ? sources : [.. sources.Except([name])];
        var fields = DefinitionForm.Of(portfolio.Definition, others, name: default);
        return PortfolioPages.Show(context, name, SettingsPath, Html.Join(
            context.Form(PortfolioPages.PathOf(name, SettingsPath), fields, etag: portfolio.ETag()),
            Page.Section("Delete", context.Button(
                PortfolioPages.PathOf(name, "/delete"),
                "Delete this portfolio",
                $"Delete {name} with its record, jobs, runs and schedules?",
                portfolio.ETag()))));
    }

    private static async Task<IResult> SaveAsync(string name, HttpContext context)
    {
        var seen = await context.SeenAsync(name);
        var edit = new ReplaceDefinition(await DefinitionForm.ReadAsync(context, seen.Definition));
        return await Replies.GoToAfter(context.SaveAsync(seen, edit), PortfolioPages.PathOf(name));
    }
}
