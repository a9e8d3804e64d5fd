using System.Globalization;
using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Extremes.Margins;
using EvtCluster.Grains;
using EvtCluster.Grains.Portfolios;
using EvtCluster.Reports;
using EvtCluster.Server.Access;
using EvtCluster.Server.Views;
using EvtCluster.Server.Hosting;

namespace EvtCluster.Server.Pages.Portfolios;

/// <summary>
/// Creates, changes and deletes portfolios. Options that the form has no field for are kept as they are.
/// </summary>
internal static class DefinitionPages
{
    public const string NewPath = "/new-portfolio";

    public static void Map(IEndpointRouteBuilder pages)
    {
        pages.MapGet(NewPath, NewAsync).Guarded(Role.Analyst, Subject.Lists);
        pages.MapPost(NewPath, CreateAsync).Guarded(Role.Analyst, Subject.Lists);
        var one = pages.MapGroup("/portfolios/{name}").Guarded(Role.Analyst, Subject.Portfolio);
        one.MapGet("/settings", SettingsAsync);
        one.MapPost("/settings", async (string name, HttpContext context, IGrainFactory grains) =>
            await SaveAsync(context, name, (await grains.GetGrain<IPortfolioGrain>(name).GetAsync()).Definition));
        one.MapPost("/delete", (string name, HttpContext context, IGrainFactory grains) =>
            Replies.GoToAfter(grains.GetGrain<IPortfolioGrain>(name).DeleteAsync(context.Caller().Name), "/"));
    }

    private static async Task<string[]> DatasetsAsync(HttpContext context, Listings listings) =>
        [.. (await listings.DatasetsAsync(context.Caller(), new Paging(Limit: ServiceLimits.PageSize))).Items.Select(
            dataset => dataset.Name)];

    private static async Task<IResult> NewAsync(HttpContext context, Listings listings, string? dataset)
    {
        var datasets = await DatasetsAsync(context, listings);
        return context.Show("New portfolio", Place.Portfolios, datasets.Length == 0
            ? Parts.Empty("A portfolio needs data. Upload a file first.", Parts.LinkButton("/data", "Upload data"))
            : context.Form(NewPath, Fields(new PortfolioDefinition { Dataset = dataset ?? "" }, datasets,
                Forms.Input("name", "Name", hint: "rates-book", required: true))));
    }

    private static async Task<IResult> CreateAsync(HttpContext context, Listings listings)
    {
        var name = Names.Checked("portfolio", context.Request.Text("name"));
        Permissions.CheckPortfolio(context.Caller(), name);
        await listings.RequireFreeAsync(DocumentKinds.Portfolios, name);
        return await SaveAsync(context, name, new PortfolioDefinition { Dataset = "" });
    }

    private static async Task<IResult> SettingsAsync(
        string name, HttpContext context, IGrainFactory grains, Listings listings)
    {
        var definition = (await grains.GetGrain<IPortfolioGrain>(name).GetAsync()).Definition;
        return PortfolioPages.Show(context, name, "/settings", Html.Join(
            context.Form($"/portfolios/{name}/settings",
                Fields(definition, (await DatasetsAsync(context, listings)).Union([definition.Dataset]), Html.Empty)),
            Page.Section("Delete", context.Button(
                $"/portfolios/{name}/delete",
                "Delete this portfolio",
                $"Delete {name} with its jobs, runs and schedules?"))));
    }

    private static Html Fields(PortfolioDefinition definition, IEnumerable<string> datasets, Html name)
    {
        var (risk, limits) = (RiskFields(definition.Risk ?? BookRisk.Default), definition.Limits ?? new RiskLimits());
        return Html.Join(
            Forms.Row(name, Forms.Select("dataset", "Dataset", datasets, definition.Dataset),
                Forms.Input("unit", "Unit of the exposures", definition.Unit, "USD")),
            PositionText.Field(definition.Positions),
            Html.Of($"<h3>Model</h3>"),
            Forms.Row(
                Forms.Select(
                    "model", "Tail model", new[] { "pot", "garch-pot", risk["model"] }.Distinct(), risk["model"]),
                Forms.Input("order", "Rényi order", risk["order"], "2, auto or cv"),
                Forms.Input("delta", "δ of the worst case", risk["delta"], "0.01 or auto")),
            Html.Of($"<h3>Limits</h3>"),
            Forms.Row(
                Forms.Input("level", "Level", CsvText.Cell(limits.Level), required: true),
                Forms.Input("var", "VaR", CsvText.Cell(limits.ValueAtRisk), "no limit"),
                Forms.Input("es", "ES", CsvText.Cell(limits.ExpectedShortfall), "no limit"),
                Forms.Input("worst-var", "Worst-case VaR", CsvText.Cell(limits.RobustValueAtRisk), "no limit"),
                Forms.Input("worst-es", "Worst-case ES", CsvText.Cell(limits.RobustExpectedShortfall), "no limit"),
                Forms.Input("stress-es", "Stress ES", CsvText.Cell(limits.StressExpectedShortfall), "no limit"),
                Forms.Input(
                    "age",
                    "Data is stale after, days",
                    limits.DataAgeDays.ToString(CultureInfo.InvariantCulture),
                    required: true)),
            Forms.Submit("Save and fit", "Fitting…"));
    }

    private static Dictionary<string, string> RiskFields(RiskOptions risk) => new()
    {
        ["model"] = OptionText.Name(risk.Model),
        ["order"] = risk.OrderRule is { } order ? OptionText.Name(order) : CsvText.Cell(risk.Order),
        ["delta"] = risk.DeltaRule is { } delta ? OptionText.Name(delta) : CsvText.Cell(risk.Delta),
    };

    private static async Task<IResult> SaveAsync(HttpContext context, string name, PortfolioDefinition before)
    {
        var form = context.Request;
        var positions = PositionText.Read(form);
        var definition = before with
        {
            Dataset = form.Text("dataset") ?? "",
            Unit = form.Text("unit"),
            Positions = positions?.Exposures.ToDictionary(),
            Column = positions is null ? before.Column : null,
            Remarks = [.. positions?.Warnings ?? []],
            Risk = RiskOptions.Parse(form.Flags(RiskOptions.Flags), before.Risk ?? BookRisk.Default),
            Limits = new RiskLimits
            {
                Level = OptionText.Number("level", form.Text("level") ?? ""),
                ValueAtRisk = form.Number("var"),
                ExpectedShortfall = form.Number("es"),
                RobustValueAtRisk = form.Number("worst-var"),
                RobustExpectedShortfall = form.Number("worst-es"),
                StressExpectedShortfall = form.Number("stress-es"),
                DataAgeDays = OptionText.Integer("age", form.Text("age") ?? ""),
            },
        };
        await context.RequestServices.GetRequiredService<Permissions>()
            .CheckDefinitionAsync(context.Caller(), definition);
        var portfolio = context.RequestServices.GetRequiredService<IGrainFactory>().GetGrain<IPortfolioGrain>(name);
        return await Replies.GoToAfter(portfolio.PutAsync(definition, context.Caller().Name), $"/portfolios/{name}");
    }
}
