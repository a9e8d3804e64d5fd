using System.Text.Json;
using EvtCluster.Contracts;
using EvtCluster.Grains.Portfolios;
using EvtCluster.Server.Access;
using EvtCluster.Server.Views;

namespace EvtCluster.Server.Api;

/// <summary>What someone has to say about an alert.</summary>
internal sealed record Acknowledgement
{
    public string? Comment { get; init; }
}

/// <summary>Portfolios' definitions, alerts and runs.</summary>
internal static class PortfolioRoutes
{
    public static void MapPortfolios(this IEndpointRouteBuilder api)
    {
        api.MapGet("/portfolios", (HttpContext context, Listings listings, [AsParameters] Paging paging) =>
                listings.PortfoliosAsync(context.Caller(), paging))
            .For(Role.Viewer, Subject.Lists, "List portfolios with their headline figures, limits and alerts.");

        api.MapGet("/alerts", async (HttpContext context, Listings listings) =>
                new Paged<PortfolioAlert>(await listings.AlertsAsync(context.Caller().Portfolios), null))
            .For(Role.Viewer, Subject.Lists, "Every open breach, warning, failure and case of stale data.");

        var one = api.MapGroup("/portfolios/{name}");
        one.MapPut("", PutAsync)
            .For(Role.Analyst, Subject.Portfolio, "Create a portfolio or replace its definition, and fit it.")
            .Takes<PortfolioDefinition>();

        one.MapPatch("", PatchAsync)
            .For(Role.Analyst, Subject.Portfolio, "Change part of the definition by a JSON merge patch, and fit it.")
            .Takes<Dictionary<string, JsonElement>>();

        one.MapGet("", async (string name, HttpContext context, IGrainFactory grains) =>
                context.Tagged(await grains.GetGrain<IPortfolioGrain>(name).GetAsync()))
            .For(Role.Viewer, Subject.Portfolio, "The definition, headline figures, limits and alerts.");

        one.MapDelete("", (string name, HttpContext context, IGrainFactory grains) =>
                Documents.NothingAfter(grains.GetGrain<IPortfolioControl>(name).RemoveAsync(context.Conditions())))
            .For(Role.Analyst, Subject.Portfolio, "Delete a portfolio with its history, jobs and schedules.");

        one.MapPost("/refit", async (string name, HttpContext context, IGrainFactory grains) =>
                context.Tagged(await grains.GetGrain<IPortfolioGrain>(name).RefitAsync()))
            .For(Role.Analyst, Subject.Portfolio, "Fit to the newest data, and answer when that is done.");

        one.MapGet("/alerts", (string name, HttpContext context, Listings listings, [AsParameters] Paging paging) =>
                listings.AlertHistoryAsync(context.Caller(), name, paging))
            .For(Role.Viewer, Subject.Portfolio, "Its alerts with their histories, open and ended, newest first.");

        one.MapPost("/alerts/{alert}/acknowledge", AcknowledgeAsync)
            .For(Role.Analyst, Subject.Portfolio, "Say that you know of an open alert, with a comment.")
            .Takes<Acknowledgement>();

        one.MapGet("/runs", (string name, HttpContext context, Listings listings, [AsParameters] Paging paging) =>
                listings.RunsAsync(context.Caller(), name, paging))
            .For(Role.Viewer, Subject.Portfolio, "Scheduled runs, newest first.");

        one.MapScenarios();
        one.MapPositions();
        one.MapForecast();
        one.MapRisk();
    }

    /// <summary>Makes the edit under the request's key and If-Match.</summary>
    public static async Task<Portfolio> EditPortfolioAsync(
        this HttpContext context, string name, PortfolioEdit edit, bool mustBeNew = false)
    {
        var portfolio = context.RequestServices.GetRequiredService<IGrainFactory>().GetGrain<IPortfolioControl>(name);
        var conditions = context.Conditions();
        return context.Tagged(
            await portfolio.EditAsync(edit, mustBeNew ? conditions with { MustBeNew = true } : conditions));
    }

    private static Portfolio Tagged(this HttpContext context, Portfolio portfolio) =>
        context.WithETag(portfolio, portfolio.Revision);

    private static async Task<Portfolio> PutAsync(string name, HttpContext context) => await context.EditPortfolioAsync(
        name, new ReplaceDefinition(await context.Request.JsonAsync<PortfolioDefinition>()));

    private static async Task<Portfolio> PatchAsync(string name, HttpContext context)
    {
        var patch = await context.Request.JsonAsync<JsonElement>();
        return await context.EditPortfolioAsync(name, new PatchDefinition(patch.GetRawText()));
    }

    private static async Task<Alert> AcknowledgeAsync(
        string name, string alert, HttpContext context, IGrainFactory grains)
    {
        var said = await context.Request.JsonAsync<Acknowledgement>();
        return await grains.GetGrain<IPortfolioControl>(name)
            .AcknowledgeAsync(alert, said.Comment, context.Conditions());
    }
}
