using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Extremes.Adversaries;
using EvtCluster.Grains;
using EvtCluster.Server.Access;
using EvtCluster.Server.Views;

namespace EvtCluster.Server.Api;

/// <summary>Sweeps, backtests and calibrations, which have the same routes under their own names.</summary>
internal static class JobRoutes
{
    public static string CollectionOf(JobKind kind) => $"{OptionText.Name(kind)}s";

    public static void MapJobs(this IEndpointRouteBuilder api)
    {
        foreach (var kind in Enum.GetValues<JobKind>())
        {
            MapStart(api, kind);
            Map(api, kind, OptionText.Name(kind), CollectionOf(kind));
        }

        Map(api, kind: null, "job", "jobs");

        api.MapGet("/sweeps/{id}/cells.csv", async (string id, IGrainFactory grains) =>
                Documents.Csv($"sweep-{id}", SweepCsv.Of(await ResultAsync(grains, JobKind.Sweep, id))))
            .For(Role.Viewer, Subject.Job, "The sweep's finished cells as CSV.");

        api.MapGet("/sweeps/{id}/report", async (string id, IGrainFactory grains, PortfolioViews views) =>
            {
                var sweep = await ResultAsync(grains, JobKind.Sweep, id);
                return Documents.Report(sweep.Job.Portfolio, await views.OfSweepAsync(sweep));
            })
            .For(Role.Viewer, Subject.Job, "The HTML report of the sweep and the fit that it ran on.");

        api.MapGet("/sweeps/{id}/worst-model", WorstModelAsync).For(
            Role.Viewer, Subject.Job, "The model that one cell's adversary found, as a model file.");
    }

    private static void MapStart(IEndpointRouteBuilder api, JobKind kind)
    {
        var (noun, collection) = (OptionText.Name(kind), CollectionOf(kind));
        var start =
            api.MapPost(
                $"/portfolios/{{name}}/{collection}",
                (string name, bool? reuse, HttpContext context, IGrainFactory grains) =>
                    StartAsync(kind, grains.GetGrain<IPortfolioGrain>(name), context, reuse == true))
            .For(Role.Analyst, Subject.Portfolio,
                $"Start a {noun}. With reuse, take up the same one if it exists. "
                + "An Idempotency-Key header is honoured.")
            .Produces<Job>(StatusCodes.Status202Accepted);
        _ = kind == JobKind.Sweep ? start.Takes<SweepRequest>() : start.Takes<Dictionary<string, object>>();
    }

    /// <param name="kind">Null takes a job of any kind.</param>
    private static void Map(IEndpointRouteBuilder api, JobKind? kind, string noun, string collection)
    {
        api.MapGet($"/{collection}",
            (HttpContext context, Listings listings, [AsParameters] Paging paging, string? portfolio, string? state) =>
                listings.JobsAsync(
                    context.Caller(),
                    paging,
                    kind,
                    portfolio,
                    state is null ? null : OptionText.Choice<JobState>("state", state)))
            .For(Role.Viewer, Subject.Lists, $"List {collection}, newest first.");

        var one = api.MapGroup($"/{collection}/{{id}}");
        one.MapGet("", async (string id, IGrainFactory grains) =>
            TypedResults.Json(Documents.Of(await ResultAsync(grains, kind, id))))
            .For(
                Role.Viewer,
                Subject.Job,
                $"The {noun}'s status. A sweep adds its finished 'cells', and the others their 'result'.")
            .Produces<Job>();

        one.MapGet("/status", (string id, IGrainFactory grains) => StatusAsync(grains, kind, id))
            .For(Role.Viewer, Subject.Job, "The status alone, which is cheap to poll.");

        one.MapPost("/cancel", async (string id, HttpContext context, IGrainFactory grains) =>
                await grains.GetGrain<ICoordinatorGrain>((await StatusAsync(grains, kind, id)).Id)
                    .CancelAsync(context.Caller().Name))
            .For(Role.Analyst, Subject.Job, "Stop it and keep its finished cells.");

        one.MapPost("/retry", async (string id, HttpContext context, IGrainFactory grains) =>
                await grains.GetGrain<ICoordinatorGrain>((await StatusAsync(grains, kind, id)).Id)
                    .RetryAsync(context.Caller().Name))
            .For(Role.Analyst, Subject.Job, "Queue its failed cells again, or resume it after a cancellation.");
    }

    private static async Task<IResult> StartAsync(
        JobKind kind, IPortfolioGrain portfolio, HttpContext context, bool reuse)
    {
        var origin = context.Origin(reuse);
        var job = kind switch
        {
            JobKind.Sweep => await portfolio.StartSweepAsync(await context.Request.JsonAsync<SweepRequest>(), origin),
            JobKind.Backtest => await portfolio.StartBacktestAsync(await context.Request.OptionsAsync(), origin),
            _ => await portfolio.StartCalibrationAsync(await context.Request.OptionsAsync(), origin),
        };
        var result = await context.RequestServices.GetRequiredService<IGrainFactory>()
            .GetGrain<ICoordinatorGrain>(job.Id).GetResultAsync();
        return TypedResults.Accepted($"{ApiRoutes.Prefix}/{CollectionOf(kind)}/{job.Id}", Documents.Of(result));
    }

    private static async Task<IResult> WorstModelAsync(
        string id, double level, string adversary, double delta, IGrainFactory grains, PortfolioViews views)
    {
        var sweep = await ResultAsync(grains, JobKind.Sweep, id);
        var wanted = (level, OptionText.Choice<Adversary>("adversary", adversary), delta);
        var cell = sweep.StressCells.FirstOrDefault(cell => (cell.Level, cell.Adversary, cell.Delta) == wanted);
        return Documents.Of(
            (cell is null ? null : await views.WorstModelAsync(sweep.Job, cell)) ?? throw new RefusalException(
                Refusal.NotFound,
                "The sweep has no such model. "
                + "Give the level and delta of a finished max-stable or fixed-margins cell."));
    }

    private static async Task<Job> StatusAsync(IGrainFactory grains, JobKind? kind, string id) =>
        await grains.GetGrain<ICoordinatorGrain>(id).GetStatusAsync() is var job && kind is { } wanted
            && job.Kind != wanted
            ? throw Names.NotFound(OptionText.Name(wanted), id)
            : job;

    private static async Task<JobResult> ResultAsync(IGrainFactory grains, JobKind? kind, string id) =>
        await grains.GetGrain<ICoordinatorGrain>((await StatusAsync(grains, kind, id)).Id).GetResultAsync();
}
