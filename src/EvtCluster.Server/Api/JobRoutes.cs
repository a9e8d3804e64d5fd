using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Extremes.Adversaries;
using EvtCluster.Extremes.Dependence;
using EvtCluster.Grains;
using EvtCluster.Grains.Jobs;
using EvtCluster.Server.Access;
using EvtCluster.Server.Api.Description;
using EvtCluster.Server.Views;

namespace EvtCluster.Server.Api;

/// <summary>Each kind of job has the same routes under its own name, and all of them have them under /jobs.</summary>
internal static class JobRoutes
{
    public static void MapJobs(this IEndpointRouteBuilder api)
    {
        foreach (var kind in JobKinds.All)
        {
            MapStart(api, kind);
            Map(api, kind);
        }

        Map(api, kind: null);

        var sweep = api.MapGroup("/sweeps/{id}");
        sweep.MapGet("/cells.csv", CsvAsync)
            .For(Role.Viewer, Subject.Job, "The sweep's finished cells as CSV.")
            .GivesFile("text/csv");
        sweep.MapGet("/report", ReportAsync)
            .For(Role.Viewer, Subject.Job, "The HTML report of the sweep and the fit that it ran on.")
            .GivesFile("text/html");
        sweep.MapGet("/worst-model", WorstModelAsync)
            .For(Role.Viewer, Subject.Job, "The model that one cell's adversary found, as a model file.")
            .Produces<JointModel>();
    }

    private static void MapStart(IEndpointRouteBuilder api, JobDescriptor kind)
    {
        var summary = $"Start a {kind.Noun}. With reuse, take up the same one if it exists. "
            + "An Idempotency-Key header is honoured.";
        var start = api.MapPost($"/portfolios/{{name}}/{kind.Collection}", StartAsync)
            .For(Role.Analyst, Subject.Portfolio, summary)
            .Produces<Job>(StatusCodes.Status202Accepted)
            .WithMetadata([.. ResultFields([kind])]);
        _ = kind.TakesGrid() ? start.Takes<SweepRequest>() : start.TakesOptions(kind.Flags);

        async Task<IResult> StartAsync(
            string name, bool? reuse, HttpContext context, JobLauncher launcher, IGrainFactory grains)
        {
            var job = await launcher.StartAsync(
                name, await context.Request.JobAsync(kind), context.Origin(reuse == true));
            var result = await grains.GetGrain<ICoordinatorGrain>(job.Id).GetResultAsync();
            var location = $"{context.Request.PathBase}{ApiRoutes.Prefix}/{kind.Collection}/{job.Id}";
            return TypedResults.Accepted(location, JobDocuments.Of(result));
        }
    }

    /// <param name="kind">Null takes a job of any kind.</param>
    private static void Map(IEndpointRouteBuilder api, JobDescriptor? kind)
    {
        var (noun, collection) = (kind?.Noun ?? "job", kind?.Collection ?? "jobs");
        api.MapGet($"/{collection}", ListAsync).For(Role.Viewer, Subject.Lists, $"List {noun}s, newest first.");

        var one = api.MapGroup($"/{collection}/{{id}}");
        one.MapGet("", ShowAsync)
            .For(Role.Viewer, Subject.Job, $"The {noun}'s status, with its results so far.")
            .Produces<Job>()
            .WithMetadata([.. ResultFields(kind is null ? JobKinds.All : [kind])]);
        one.MapGet("/status", (string id, IGrainFactory grains) => StatusAsync(grains, kind, id))
            .For(Role.Viewer, Subject.Job, "The status alone, which is cheap to poll.");
        one.MapPost("/cancel", CancelAsync).For(Role.Analyst, Subject.Job, "Stop it and keep its finished cells.");
        one.MapPost("/retry", RetryAsync)
            .For(Role.Analyst, Subject.Job, "Queue its failed cells again, or resume it after a cancellation.");

        Task<Paged<Job>> ListAsync(
            HttpContext context, Listings listings, [AsParameters] Paging paging, string? portfolio, string? state)
        {
            JobState? wanted = state is null ? null : OptionText.Choice<JobState>("state", state);
            return listings.JobsAsync(context.Caller(), paging, kind?.Kind, portfolio, wanted);
        }

        async Task<IResult> ShowAsync(string id, IGrainFactory grains) =>
            TypedResults.Json(JobDocuments.Of(await (await FindAsync(grains, kind, id)).GetResultAsync()));

        async Task<Job> CancelAsync(string id, HttpContext context, IGrainFactory grains) =>
            await (await FindAsync(grains, kind, id)).CancelAsync(context.Caller().Name);

        async Task<Job> RetryAsync(string id, HttpContext context, IGrainFactory grains) =>
            await (await FindAsync(grains, kind, id)).RetryAsync(context.Caller().Name);
    }

    private static IEnumerable<AddedField> ResultFields(IReadOnlyList<JobDescriptor> kinds) =>
        from kind in kinds
        group kind.Field.Types by (kind.Field.Name, kind.Field.IsList) into field
        select new AddedField(field.Key.Name, [.. field.SelectMany(types => types)])
        {
            Always = kinds.Count == 1,
            IsList = field.Key.IsList,
            MayBeNull = !field.Key.IsList,
        };

    private static async Task<IResult> CsvAsync(string id, IGrainFactory grains) =>
        Documents.Csv($"sweep-{id}", SweepCsv.Of(await SweepAsync(grains, id)));

    private static async Task<IResult> ReportAsync(
        string id, HttpContext context, IGrainFactory grains, PortfolioViews views)
    {
        var sweep = await SweepAsync(grains, id);
        var name = sweep.Job.Portfolio;
        return Documents.Report(name, await views.OfSweepAsync(sweep, context.Question(name)));
    }

    private static async Task<IResult> WorstModelAsync(
        string id, double level, string adversary, double delta, IGrainFactory grains, JobResults results)
    {
        var sweep = await SweepAsync(grains, id);
        var wanted = (level, OptionText.Choice<Adversary>("adversary", adversary), delta);
        var cell = sweep.StressCells.FirstOrDefault(cell => (cell.Level, cell.Adversary, cell.Delta) == wanted);
        var model = cell is null ? null : await results.WorstModelAsync(sweep.Job, cell);
        return Documents.Of(model ?? throw new RefusalException(
            Refusal.NotFound,
            "The sweep has no such model. Give the level and delta of a finished max-stable or fixed-margins cell."));
    }

    private static async Task<JobResult> SweepAsync(IGrainFactory grains, string id) =>
        await (await FindAsync(grains, JobKind.Sweep.Descriptor(), id)).GetResultAsync();

    private static async Task<ICoordinatorGrain> FindAsync(IGrainFactory grains, JobDescriptor? kind, string id) =>
        grains.GetGrain<ICoordinatorGrain>((await StatusAsync(grains, kind, id)).Id);

    private static async Task<Job> StatusAsync(IGrainFactory grains, JobDescriptor? kind, string id)
    {
        var job = await grains.GetGrain<ICoordinatorGrain>(id).GetStatusAsync();
        return kind is null || job.Kind == kind.Kind ? job : throw Names.NotFound(kind.Noun, id);
    }
}
