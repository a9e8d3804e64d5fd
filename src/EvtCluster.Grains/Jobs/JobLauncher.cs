using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Grains.Portfolios;
using EvtCluster.Grains.Sweeps;
using EvtCluster.Storage.Documents;

namespace EvtCluster.Grains.Jobs;

/// <summary>Checks what a portfolio is asked to run, gives the job its id, and hands it to a coordinator.</summary>
internal sealed class JobLauncher(
    DocumentStore store, Snapshots snapshots, JobPlans plans, IGrainFactory grains, ClusterSettings settings)
{
    public const int MaxUnfinishedJobs = 100;

    public async Task<Job> StartAsync(
        Portfolio portfolio, JobKind kind, SweepRequest? grid, Dictionary<string, string>? options, JobOrigin origin)
    {
        var job = await DraftAsync(portfolio, kind, grid, options, origin);
        if (await store.FindAsync(DocumentKinds.Jobs, job.Id) is null
            && (await store.ListAsync(DocumentKinds.Jobs,
                new() { Owners = [portfolio.Name], Tag = DocumentKinds.ActiveTag })).Count >= MaxUnfinishedJobs)
        {
            throw new RefusalException(
                Refusal.Busy,
                $"The portfolio '{portfolio.Name}' has {MaxUnfinishedJobs} unfinished jobs. Wait, or cancel some.");
        }

        return await grains.GetGrain<IJobControl>(job.Id).StartAsync(job);
    }

    public async Task CheckAsync(Portfolio portfolio, ScheduleDefinition schedule)
    {
        var origin = new JobOrigin { By = "check" };
        await DraftAsync(portfolio, JobKind.Sweep, schedule.Sweep ?? new SweepRequest(), null, origin);
        foreach (var (kind, options) in new[]
        {
            (JobKind.Backtest, schedule.Backtest),
            (JobKind.Calibration, schedule.Calibration),
        })
        {
            await (options is null ? Task.CompletedTask : DraftAsync(portfolio, kind, null, options, origin));
        }
    }

    private async Task<Job> DraftAsync(
        Portfolio portfolio, JobKind kind, SweepRequest? grid, Dictionary<string, string>? options, JobOrigin origin)
    {
        var snapshot = await snapshots.LoadAsync(portfolio.Name, portfolio.Snapshot);
        grid = grid is null ? null : SweepGrid.Resolve(grid, snapshot, portfolio.Headline.Level);
        options = options?.UnionBy(
            [KeyValuePair.Create("level", CsvText.Cell(portfolio.Headline.Level))], option => option.Key)
            .OrderBy(option => option.Key, StringComparer.Ordinal).ToDictionary();
        var job = new Job
        {
            Id = origin switch
            {
                { Key: { } key } => Names.IdOf(portfolio.Name, kind, key),
                { Reuse: true } => Names.IdOf(portfolio.Name, kind, snapshot.Stamp.Id, grid, options),
                _ => Names.NewId(),
            },
            Kind = kind,
            Portfolio = portfolio.Name,
            Snapshot = snapshot.Stamp,
            Origin = origin,
            Grid = grid,
            Options = options,
            Total = 0,
            CreatedAt = settings.Clock.GetUtcNow(),
            Warnings = kind == JobKind.Sweep && snapshot.Joint is null ? snapshot.JointWarnings() : [],
        };
        var total = (await plans.MakeAsync(job)).Count;
        return total <= SweepGrid.MaxCells
            ? job with { Total = total }
            : throw new InputException(
                $"The {OptionText.Name(kind)} has {total} cells, and a job may have {SweepGrid.MaxCells}. "
                + "Ask for less.");
    }
}
