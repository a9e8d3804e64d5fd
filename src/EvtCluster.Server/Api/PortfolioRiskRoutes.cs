using EvtCluster.Extremes.Dependence;
using EvtCluster.Extremes.Margins;
using EvtCluster.Grains.Portfolios;
using EvtCluster.Server.Access;
using static EvtCluster.Server.Api.PortfolioParameters;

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
            .Reads([.. RiskOptions.Flags, .. Named("as-of")]).Answers<RiskResult>();

        one.MapPost("/what-if", WhatIfAsync)
            .For(Role.Viewer, Subject.Portfolio, "The same for other positions. Nothing is saved.")
            .Takes<WhatIf>().Reads([.. RiskOptions.Flags, .. Named("as-of")]).Answers<RiskResult>();

        one.MapGet("/model", ModelAsync)
            .For(Role.Viewer, Subject.Portfolio, "A joint model, as a file that evt joint reads.")
            .Reads(Named("as-of", "filter")).Produces<JointModel>();

        one.MapGet("/probability", ProbabilityAsync)
            .For(Role.Viewer, Subject.Portfolio, "A joint event's probability as evt joint prob gives it.")
            .Reads([.. JointQuery.Flags, .. Named("as-of", "filter")]).Answers<JointProbabilityResult>();
    }

    private static async Task<IResult> RiskAsync(string name, HttpContext context, RiskQueries queries)
    {
        var given = PortfolioParameters.Of(context, name);
        return PortfolioAnswers.Json(
            await queries.RiskAsync(given.Question, own => RiskOptions.Parse(given.Others, own)));
    }

    private static async Task<IResult> WhatIfAsync(string name, HttpContext context, RiskQueries queries)
    {
        var given = PortfolioParameters.Of(context, name);
        var positions = (await context.Request.JsonAsync<WhatIf>()).Positions;
        return PortfolioAnswers.Json(
            await queries.RiskOfAsync(given.Question, positions, own => RiskOptions.Parse(given.Others, own)));
    }

    private static async Task<IResult> ModelAsync(string name, HttpContext context, RiskQueries queries)
    {
        var given = PortfolioParameters.Of(context, name);
        return Documents.Of(context.Stamped(await queries.JointFitAsync(given.Question, given.NextBlock)).Model);
    }

    private static async Task<IResult> ProbabilityAsync(string name, HttpContext context, RiskQueries queries)
    {
        var given = PortfolioParameters.Of(context, name);
        return PortfolioAnswers.Json(
            await queries.ProbabilityAsync(given.Question, JointQuery.Parse(given.Others), given.NextBlock));
    }
}
