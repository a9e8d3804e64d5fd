using EvtCluster.Contracts;
using EvtCluster.Grains.Portfolios;
using EvtCluster.Grains.Silos;
using EvtCluster.Storage.Documents;

namespace EvtCluster.Grains.Jobs;

/// <summary>
/// Names a job for good: a portfolio that is deleted and made again may repeat an id, at another time.
/// </summary>
[GenerateSerializer, Immutable, Alias("evt.job-reference")]
internal sealed record JobReference([property: Id(0)] string Id, [property: Id(1)] DateTimeOffset CreatedAt)
{
    public static JobReference Of(Job job) => new(job.Id, job.CreatedAt);

    public override string ToString() => $"{Id} {CreatedAt.UtcTicks}";
}

/// <summary>Makes a job's plan from the store, once on each silo that works on it.</summary>
internal class JobPlans(DocumentStore store, Snapshots snapshots) : IDisposable
{
    private readonly RecentLoads<JobPlan> recent = new(capacity: 32);

    /// <summary>A job that release 0.1.0 stored has only what was asked for, with the level always among it.</summary>
    public async Task<Job> ResolvedAsync(Job job)
    {
        if (job.Resolved is not null)
        {
            return job;
        }

        var request = job.Grid is null ? JobRequest.Of(job.Kind, job.Options!) : JobRequest.Of(job.Grid);
        var snapshot = await snapshots.LoadAsync(job.Portfolio, job.Snapshot);
        return job with { Resolved = job.Kind.Descriptor().Resolve(request, snapshot, new RiskLimits().Level) };
    }

    public Task<JobPlan> OfAsync(Job job) => recent.GetAsync($"{JobReference.Of(job)}", () => MakeAsync(job));

    public Task<JobPlan> OfAsync(JobReference job) => recent.GetAsync($"{job}", async () =>
        await MakeAsync(
            (await store.FindAsync(DocumentKinds.Jobs, job.Id))?.Value ?? throw Names.NotFound("job", job.Id)));

    public void Dispose() => recent.Dispose();

    /// <summary>The benchmark of coordination puts cells that cost nothing in place of the real ones.</summary>
    public virtual async Task<JobPlan> MakeAsync(Job job)
    {
        var snapshot = await snapshots.LoadAsync(job.Portfolio, job.Snapshot);
        return await job.Kind.Descriptor().PlanAsync((await ResolvedAsync(job)).Resolved!, snapshot, snapshots);
    }
}
