using EvtCluster.Contracts;
using EvtCluster.Extremes.Backtesting;
using EvtCluster.Grains.Portfolios;
using EvtCluster.Grains.Silos;
using EvtCluster.Grains.Sweeps;
using EvtCluster.Storage.Documents;

namespace EvtCluster.Grains.Jobs;

/// <summary>Makes a job's plan from the store, once on each silo that works on it.</summary>
internal sealed class JobPlans(DocumentStore store, Snapshots snapshots, Computing computing) : IDisposable
{
    private readonly RecentLoads<JobPlan> recent = new(capacity: 32);

    public Task<JobPlan> OfAsync(Job job) => recent.GetAsync(KeyOf(job.Id, job.CreatedAt), () => MakeAsync(job));

    public Task<JobPlan> OfAsync(CellLease lease) => recent.GetAsync(
        KeyOf(lease.Job, lease.JobCreatedAt),
        async () => await MakeAsync(
            (await store.FindAsync(DocumentKinds.Jobs, lease.Job))?.Value ?? throw Names.NotFound("job", lease.Job)));

    public async Task<JobPlan> MakeAsync(Job job)
    {
        var snapshot = await snapshots.LoadAsync(job.Portfolio, job.Snapshot);
        return job.Kind switch
        {
            JobKind.Sweep => new SweepPlan(job.Grid!, snapshot, snapshots, computing),
            JobKind.Backtest => new BacktestPlan(
                (await snapshots.BookAsync(snapshot)).Losses.Total,
                BacktestOptions.Parse(job.Options!, snapshot.BacktestDefaults()), computing),
            _ => new CalibrationPlan(
                (await snapshots.BookAsync(snapshot)).Losses,
                CalibrationOptions.Parse(job.Options!, snapshot.CalibrationDefaults()), computing),
        };
    }

    public void Dispose() => recent.Dispose();

    private static string KeyOf(string job, DateTimeOffset createdAt) => $"{job} {createdAt.UtcTicks}";
}
