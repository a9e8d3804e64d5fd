using System.Text.Json;
using EvtCluster.Extremes;
using EvtCluster.Extremes.Forecasting;
using EvtCluster.Grains.Portfolios;
using EvtCluster.Server.Access;
using static EvtCluster.Server.Api.PortfolioParameters;

namespace EvtCluster.Server.Api;

/// <summary>A portfolio's forecast, its history, and what would change it.</summary>
internal static class PortfolioForecastRoutes
{
    public static void MapForecast(this IEndpointRouteBuilder one)
    {
        one.MapGet("/forecast", ForecastAsync)
            .For(Role.Viewer, Subject.Portfolio, "The next period's risk, as evt forecast gives it.")
            .Reads([.. ForecastOptions.Table, .. Named("as-of", "days")]).Answers<ForecastResult>();

        one.MapGet("/explain", ExplainAsync)
            .For(Role.Viewer, Subject.Portfolio, "Why the forecast ES changed: the positions, the market, the model.")
            .Reads(Named("level", "from", "to"));

        one.MapGet("/record", RecordAsync)
            .For(Role.Viewer, Subject.Portfolio, "The forecasts that were issued, against the losses that followed.")
            .Reads(Named("level", "as-of"));

        one.MapGet("/children", ChildrenAsync)
            .For(Role.Viewer, Subject.Portfolio, "Each child's part in a roll-up's ES, and what diversification saves.")
            .Reads(Named("level", "as-of")).Answers<RollUpShares>();

        one.MapGet("/compare", CompareAsync)
            .For(Role.Viewer, Subject.Portfolio, "Its forecast beside another portfolio's.")
            .Reads(Named("with", "level", "as-of"));

        one.MapPost("/forecast/what-if", WhatIfAsync)
            .For(
                Role.Viewer, Subject.Portfolio, "The ladder and the limits before and after a patch. Nothing is saved.")
            .Takes<Dictionary<string, JsonElement>>();

        one.MapGet("/hedges", HedgesAsync)
            .For(Role.Viewer, Subject.Portfolio, "Each position's marginal ES, and its least-squares hedge.")
            .Reads(Named("level", "as-of")).Answers<BookHedges>();

        one.MapGet("/named-scenarios", ScenariosAsync)
            .For(Role.Viewer, Subject.Portfolio, "What the book would lose in each scenario of its definition.")
            .Reads(Named("as-of")).Answers<ScenarioLosses>();
    }

    private static async Task<IResult> ForecastAsync(string name, HttpContext context, ForecastQueries queries)
    {
        var given = PortfolioParameters.Of(context, name);
        return PortfolioAnswers.Json(
            await queries.ForecastAsync(given.Question, own => ForecastOptions.Parse(given.Others, own), given.Days));
    }

    private static Task<Explanation> ExplainAsync(string name, HttpContext context, HistoryQueries queries)
    {
        var given = PortfolioParameters.Of(context, name);
        return queries.ExplainAsync(given.Question, given.From, given.To, given.Level);
    }

    private static Task<PortfolioRecord> RecordAsync(string name, HttpContext context, HistoryQueries queries)
    {
        var given = PortfolioParameters.Of(context, name);
        return queries.RecordAsync(given.Question, given.Level);
    }

    private static async Task<IResult> ChildrenAsync(string name, HttpContext context, ForecastQueries queries)
    {
        var given = PortfolioParameters.Of(context, name);
        return PortfolioAnswers.Json(await queries.ChildrenAsync(given.Question, given.Level));
    }

    private static Task<Comparison> CompareAsync(string name, HttpContext context, ForecastQueries queries)
    {
        var given = PortfolioParameters.Of(context, name);
        var other = given.With ?? throw new InputException("`with` is missing. Name the portfolio to compare it with.");
        return queries.CompareAsync(given.Question, other, given.Level);
    }

    private static async Task<WhatIfResult> WhatIfAsync(string name, HttpContext context, TradeQueries queries)
    {
        var question = PortfolioParameters.Of(context, name).Question;
        var patch = await context.Request.JsonAsync<JsonElement>();
        return await queries.WhatIfAsync(question, new PatchDefinition(patch.GetRawText()));
    }

    private static async Task<IResult> HedgesAsync(string name, HttpContext context, TradeQueries queries)
    {
        var given = PortfolioParameters.Of(context, name);
        return PortfolioAnswers.Json(await queries.HedgesAsync(given.Question, given.Level));
    }

    private static async Task<IResult> ScenariosAsync(string name, HttpContext context, TradeQueries queries) =>
        PortfolioAnswers.Json(await queries.ScenariosAsync(PortfolioParameters.Of(context, name).Question));
}
