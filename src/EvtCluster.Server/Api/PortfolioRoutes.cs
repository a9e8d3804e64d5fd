using System.Text;
using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Extremes.Dependence;
using EvtCluster.Extremes.Margins;
using EvtCluster.Grains.Portfolios;
using EvtCluster.Grains.Silos;
using EvtCluster.Server.Access;
using EvtCluster.Server.Views;
using EvtCluster.Server.Hosting;
using Microsoft.AspNetCore.Http.Features;

namespace EvtCluster.Server.Api;

/// <summary>Positions to answer for in place of the portfolio's own.</summary>
internal sealed record WhatIf
{
    public required Dictionary<string, double> Positions { get; init; }
}

internal static class PortfolioRoutes
{
    public static IReadOnlyList<Flag> ScenarioFlags { get; } =
    [
        new("count", "The number of scenarios; 1000 by default."),
        new("blocks", "Each scenario is the maxima over this many blocks; 1 by default."),
        new("seed", "The seed of the draws; 1 by default."),
    ];

    public static void MapPortfolios(this IEndpointRouteBuilder api)
    {
        api.MapGet("/portfolios", (HttpContext context, Listings listings, [AsParameters] Paging paging) =>
            listings.PortfoliosAsync(context.Caller(), paging))
            .For(Role.Viewer, Subject.Lists, "List portfolios with their headline figures and alerts.");

        api.MapGet("/alerts", async (HttpContext context, Listings listings) =>
            new Paged<PortfolioAlert>(await listings.AlertsAsync(context.Caller().Portfolios), null))
            .For(Role.Viewer, Subject.Lists, "Every open breach, failure and case of stale data.");

        var one = api.MapGroup("/portfolios/{name}");
        one.MapPut("", PutAsync).For(Role.Analyst, Subject.Portfolio, "Create or change a portfolio, and fit it.")
            .Takes<PortfolioDefinition>();

        one.MapGet("", (string name, IGrainFactory grains) => grains.GetGrain<IPortfolioGrain>(name).GetAsync())
            .For(Role.Viewer, Subject.Portfolio, "The definition, headline figures and alerts.");

        one.MapDelete("", (string name, HttpContext context, IGrainFactory grains) =>
                Documents.NothingAfter(grains.GetGrain<IPortfolioGrain>(name).DeleteAsync(context.Caller().Name)))
            .For(Role.Analyst, Subject.Portfolio, "Delete a portfolio with its jobs, runs and schedules.");

        one.MapPost(
            "/refit", (string name, IGrainFactory grains) => grains.GetGrain<IPortfolioGrain>(name).RefitAsync())
            .For(Role.Analyst, Subject.Portfolio, "Fit to the newest data, and answer when that is done.");

        one.MapGet("/risk", async (string name, HttpRequest request, IGrainFactory grains) =>
                Documents.Of(await grains.GetGrain<IPortfolioControl>(name).AskRiskAsync(request.QueryOptions(), null)))
            .For(
                Role.Viewer,
                Subject.Portfolio,
                "VaR and ES as evt risk gives them, with the snapshot that they rest on.")
            .Reads(RiskOptions.Flags).Produces<RiskResult>();

        one.MapPost("/what-if", async (string name, HttpRequest request, IGrainFactory grains) => Documents.Of(
                await grains.GetGrain<IPortfolioControl>(name).AskRiskAsync(
                    request.QueryOptions(), (await request.JsonAsync<WhatIf>()).Positions)))
            .For(Role.Viewer, Subject.Portfolio, "The same for other positions. Nothing is saved.").Takes<WhatIf>()
            .Reads(RiskOptions.Flags)
            .Produces<RiskResult>();

        one.MapGet("/model", async (string name, IGrainFactory grains) =>
            Documents.Of((await grains.GetGrain<IPortfolioGrain>(name).GetJointFitAsync()).Model))
            .For(Role.Viewer, Subject.Portfolio, "The joint model, as a file that evt joint reads.");

        one.MapGet("/probability", async (string name, HttpRequest request, IGrainFactory grains) =>
                Documents.Of(await grains.GetGrain<IPortfolioGrain>(name)
                    .GetProbabilityAsync(JointQuery.Parse(request.QueryOptions()))))
            .For(
                Role.Viewer,
                Subject.Portfolio,
                "A joint event's probability as evt joint prob gives it, with the snapshot.")
            .Reads(JointQuery.Flags).Produces<JointProbabilityResult>();

        one.MapGet("/scenarios", ScenariosAsync)
            .For(Role.Viewer, Subject.Portfolio, "Draws of the positions' block maxima, as CSV.").Reads(
            ScenarioFlags);

        one.MapGet("/report", async (string name, PortfolioViews views) =>
            Documents.Report(name, await views.OfPortfolioAsync(name)))
            .For(
                Role.Viewer, Subject.Portfolio, "The HTML report of the present fit, with its newest completed sweep.");

        one.MapGet("/runs", (string name, HttpContext context, Listings listings, [AsParameters] Paging paging) =>
            listings.RunsAsync(context.Caller(), name, paging))
            .For(Role.Viewer, Subject.Portfolio, "Scheduled runs, newest first.");
    }

    private static async Task<Portfolio> PutAsync(
        string name, HttpContext context, IGrainFactory grains, Permissions permissions)
    {
        var definition = await context.Request.JsonAsync<PortfolioDefinition>();
        await permissions.CheckDefinitionAsync(context.Caller(), definition);
        return await grains.GetGrain<IPortfolioGrain>(name).PutAsync(definition, context.Caller().Name);
    }

    private static async Task ScenariosAsync(
        string name, HttpContext context, IGrainFactory grains, Computing computing)
    {
        var flags = context.Request.QueryOptions();
        Flag.RefuseUnknown(flags.Keys, ScenarioFlags);
        var count = OptionText.Integer("count", flags.GetValueOrDefault("count", "1000"));
        var blocks = OptionText.Number("blocks", flags.GetValueOrDefault("blocks", "1"));
        var seed = flags.TryGetValue("seed", out var text)
            ? OptionText.Integer("seed", text)
            : SeededRandom.DefaultSeed;
        var model = (await grains.GetGrain<IPortfolioGrain>(name).GetJointFitAsync()).Model;
        if (count < 1 || count > ServiceLimits.ScenarioValues / model.Dimension)
        {
            throw new InputException(
                $"count is {count}. Give 1 to {ServiceLimits.ScenarioValues / model.Dimension}; "
                + "for more, download the model and use evt joint sample.");
        }

        // The sampler writes as it draws, on a thread of its own, so blocking writes hold up nothing else.
        context.Features.GetRequiredFeature<IHttpBodyControlFeature>().AllowSynchronousIO = true;
        context.Response.ContentType = Documents.CsvType;
        context.Response.Headers.ContentDisposition = $"attachment; filename={name}-scenarios.csv";
        await computing.QueryAsync(patience =>
        {
            using var either = CancellationTokenSource.CreateLinkedTokenSource(patience, context.RequestAborted);
            // Not disposed on a refusal, since flushing would start the response before its problem document.
            var writer = new StreamWriter(
                context.Response.Body, new UTF8Encoding(false), 1 << 16, leaveOpen: true) { NewLine = "\n" };
            Scenarios.WriteCsv(model, count, blocks, seed, writer, either.Token);
            writer.Dispose();
            return true;
        });
    }
}
