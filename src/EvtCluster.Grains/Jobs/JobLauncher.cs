using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Grains.Portfolios;
using EvtCluster.Grains.Sweeps;
using EvtCluster.Storage.Documents;

namespace EvtCluster.Grains.Jobs;

/// <summary>The fit that a job runs on.</summary>
/// <param name="Level">The portfolio's headline level, which a job takes unless it names another.</param>
internal sealed record JobTarget(string Portfolio, SnapshotStamp Snapshot, double Level)
{
    public static JobTarget Of(Portfolio portfolio) =>
        new(portfolio.Name, portfolio.Snapshot, portfolio.Headline.Level);
}

/// <summary>Checks what a portfolio is asked to run, gives the job its id, and hands it to a coordinator.</summary>
internal sealed class JobLauncher(
    DocumentStore store, Snapshots snapshots, JobPlans plans, IGrainFactory grains, ClusterSettings settings)
{
    public const int MaxUnfinishedJobs = 100;

    /// <summary>Starts a job on the portfolio's present fit.</summary>
    public async Task<Job> StartAsync(string portfolio, JobRequest request, JobOrigin origin) =>
        await StartAsync(await TargetAsync(portfolio), request, origin);

    /// <param name="place">Tells apart jobs of one kind that share the origin's key, as a scheduled run's may.</param>
    public async Task<Job> StartAsync(JobTarget target, JobRequest request, JobOrigin origin, int? place = null)
    {
        var job = await DraftAsync(target, request, origin, place);
        var unfinished = await store.ListAsync(
            DocumentKinds.Jobs, new() { Owners = [target.Portfolio], Tag = DocumentKinds.ActiveTag });
        if (unfinished.Count >= MaxUnfinishedJobs && await store.FindAsync(DocumentKinds.Jobs, job.Id) is null)
        {
            throw new RefusalException(
                Refusal.Busy,
                $"The portfolio '{target.Portfolio}' has {MaxUnfinishedJobs} unfinished jobs. Wait, or cancel some.");
        }

        return await grains.GetGrain<IJobControl>(job.Id).StartAsync(job);
    }

    /// <summary>Refuses a schedule whose jobs could not start.</summary>
    public async Task CheckAsync(ScheduleDefinition schedule)
    {
        var target = await TargetAsync(schedule.Portfolio);
        foreach (var request in schedule.AllJobs())
        {
            await DraftAsync(target, request, new JobOrigin { By = "check" }, place: null);
        }
    }

    /// <summary>
    /// Removes a portfolio's schedules and jobs. None can be added once the portfolio itself is gone.
    /// </summary>
    public async Task EraseAllAsync(string portfolio, string by)
    {
        var own = new Selection { Owners = [portfolio] };
        foreach (var schedule in await store.ListAsync(DocumentKinds.Schedules, own))
        {
            await grains.GetGrain<Schedules.IScheduleControl>(schedule.Name).EraseAsync(portfolio, by);
        }

        await foreach (var job in store.ScanAsync(DocumentKinds.Jobs, own))
        {
            await grains.GetGrain<IJobControl>(job.Name).EraseAsync();
        }
    }

    public Task<Job> StartAsync(
        Portfolio portfolio, JobKind kind, SweepRequest? grid, Dictionary<string, string>? options, JobOrigin origin) =>
        StartAsync(JobTarget.Of(portfolio), grid is null ? JobRequest.Of(kind, options!) : JobRequest.Of(grid), origin);

    public Task CheckAsync(Portfolio portfolio, ScheduleDefinition schedule) => CheckAsync(schedule);

    private static string IdOf(JobTarget target, JobKind kind, JobOptions options, JobOrigin origin, int? place) =>
        origin switch
        {
            { Key: { } key } when place is null => Names.IdOf(target.Portfolio, kind, key),
            { Key: { } key } => Names.IdOf(target.Portfolio, kind, key, place),
            { Reuse: true } => Names.IdOf(target.Portfolio, target.Snapshot.Id, options),
            _ => Names.NewId(),
        };

    private static Dictionary<string, string> WithLevel(Dictionary<string, string>? flags, double level) =>
        (flags ?? [])
            .UnionBy([KeyValuePair.Create("level", CsvText.Cell(level))], flag => flag.Key)
            .OrderBy(flag => flag.Key, StringComparer.Ordinal)
            .ToDictionary();

    private async Task<JobTarget> TargetAsync(string portfolio) =>
        JobTarget.Of(await grains.GetGrain<IPortfolioGrain>(portfolio).GetAsync());

    private async Task<Job> DraftAsync(JobTarget target, JobRequest request, JobOrigin origin, int? place)
    {
        var kind = request.Kind.Descriptor();
        var snapshot = await snapshots.LoadAsync(target.Portfolio, target.Snapshot);
        var options = kind.Resolve(request, snapshot, target.Level);
        var job = new Job
        {
            Id = IdOf(target, kind.Kind, options, origin, place),
            Kind = kind.Kind,
            Portfolio = target.Portfolio,
            Snapshot = snapshot.Stamp,
            Origin = origin,
            Resolved = options,
            Grid = (options as SweepJobOptions)?.Grid,
            Options = options is SweepJobOptions || request.Options is not null
                ? request.Flags
                : WithLevel(request.Flags, target.Level),
            Total = 0,
            CreatedAt = settings.Clock.GetUtcNow(),
            Warnings = kind.Omissions(options, snapshot),
        };
        var total = (await plans.MakeAsync(job)).Count;
        return total <= SweepGrid.MaxCells
            ? job with { Total = total }
            : throw new InputException(
                $"The {kind.Noun} has {total} cells, and a job may have {SweepGrid.MaxCells}. Ask for less.");
    }
}
