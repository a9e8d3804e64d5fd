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
    public Warning[] Caveats { get; private init; } = [];

    public static JobTarget Of(Portfolio portfolio) => new(portfolio.Name, portfolio.Snapshot, portfolio.Headline.Level)
    {
        Caveats = portfolio.RefitFailure is { } why ? [new("out-of-date", $"This is from an older fit. {why}")] : [],
    };
}

/// <summary>Checks what a portfolio is asked to run, gives the job its id, and hands it to a coordinator.</summary>
internal sealed class JobLauncher(
    DocumentStore store, Snapshots snapshots, JobPlans plans, IGrainFactory grains, ClusterSettings settings)
{
    public const int MaxUnfinishedJobs = 100;

    /// <summary>Starts a job on the portfolio's newest data.</summary>
    public async Task<Job> StartAsync(string portfolio, JobRequest request, JobOrigin origin) =>
        await StartAsync(await TargetAsync(portfolio, request.IsFiltered()), request, origin);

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
        var target = await TargetAsync(schedule.Portfolio, schedule.AllJobs().Any(job => job.IsFiltered()));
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

    private static string IdOf(JobTarget target, JobKind kind, JobOptions options, JobOrigin origin, int? place) =>
        origin switch
        {
            { Key: { } key } when place is null => Names.IdOf(target.Portfolio, kind, key),
            { Key: { } key } => Names.IdOf(target.Portfolio, kind, key, place),
            { Reuse: true } => Names.IdOf(target.Portfolio, target.Snapshot.Id, options),
            _ => Names.NewId(),
        };

    // Since release 0.1.0 scripts have found the level among the flags of these two kinds.
    private static Dictionary<string, string>? FlagsOf(JobRequest request, double level) =>
        request is { Options: null, Kind: JobKind.Backtest or JobKind.Calibration }
            ? (request.Flags ?? []).UnionBy([new("level", CsvText.Cell(level))], flag => flag.Key).ToDictionary()
            : request.Flags;

    /// <summary>A query reads the last finished fit, but a job is for the data that its caller has just sent.</summary>
    private async Task<JobTarget> TargetAsync(string name, bool needsNextBlock)
    {
        var portfolio = grains.GetGrain<IPortfolioGrain>(name);
        var present = await portfolio.GetAsync();
        if (present.OutOfDate)
        {
            await grains.GetGrain<IPortfolioControl>(name).FollowDataAsync();
            present = await portfolio.GetAsync();
        }

        // Release 0.1.0 fitted no model of the next block.
        var mustRefit = needsNextBlock
            && await snapshots.LoadAsync(name, present.Snapshot) is { NextBlock: null, NextBlockFailure: null };
        return JobTarget.Of(mustRefit ? await portfolio.RefitAsync() : present);
    }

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
            Options = FlagsOf(request, target.Level),
            Total = 0,
            CreatedAt = settings.Clock.GetUtcNow(),
            Warnings = [.. target.Caveats, .. kind.Omissions(options, snapshot)],
        };
        var total = (await plans.MakeAsync(job)).Count;
        return total <= SweepGrid.MaxCells
            ? job with { Total = total }
            : throw new InputException(
                $"The {kind.Noun} has {total} cells, and a job may have {SweepGrid.MaxCells}. Ask for less.");
    }
}
