using EvtCluster.Extremes.Dependence;
using EvtCluster.Extremes.Margins;
using EvtCluster.Grains.Portfolios;
using EvtCluster.Server.Access;

namespace EvtCluster.Server.Api;

/// <summary>Positions to answer for in place of the portfolio's own.</summary>
internal sealed record WhatIf
{
    public required Dictionary<string, double> Positions { get; init; }
}

/// <summary>A portfolio's long-run risk and its joint models.</summary>
internal static class PortfolioRiskRoutes
{
    public static void MapRisk(this IEndpointRouteBuilder one)
    {
        one.MapGet("/risk", RiskAsync)
            .For(Role.Viewer, Subject.Portfolio, "VaR and ES as evt risk gives them, with the snapshot they rest on.")
            .Reads(RiskOptions.Flags).Produces<RiskResult>();

        one.MapPost("/what-if", WhatIfAsync)
            .For(Role.Viewer, Subject.Portfolio, "The same for other positions. Nothing is saved.")
            .Takes<WhatIf>().Reads(RiskOptions.Flags).Produces<RiskResult>();

        one.MapGet("/model", ModelAsync)
            .For(Role.Viewer, Subject.Portfolio, "The joint model, as a file that evt joint reads.");

        one.MapGet("/probability", ProbabilityAsync)
            .For(Role.Viewer, Subject.Portfolio, "A joint event's probability as evt joint prob gives it.")
            .Reads(JointQuery.Flags).Produces<JointProbabilityResult>();
    }

    private static async Task<IResult> RiskAsync(string name, HttpContext context, RiskQueries queries)
    {
        var given = context.Request.QueryOptions();
        return PortfolioAnswers.Json(
            await queries.RiskAsync(context.Question(name), own => RiskOptions.Parse(given, own)));
    }

    private static async Task<IResult> WhatIfAsync(string name, HttpContext context, RiskQueries queries)
    {
        var given = context.Request.QueryOptions();
        var positions = (await context.Request.JsonAsync<WhatIf>()).Positions;
        return PortfolioAnswers.Json(
            await queries.RiskOfAsync(context.Question(name), positions, own => RiskOptions.Parse(given, own)));
    }

    private static async Task<IResult> ModelAsync(string name, HttpContext context, RiskQueries queries) =>
        Documents.Of((await queries.JointFitAsync(context.Question(name))).Value.Model);

    private static async Task<IResult> ProbabilityAsync(string name, HttpContext context, RiskQueries queries)
    {
        var query = JointQuery.Parse(context.Request.QueryOptions());
        return PortfolioAnswers.Json(await queries.ProbabilityAsync(context.Question(name), query));
    }
}
