using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Grains.Portfolios;
using EvtCluster.Storage.Documents;

namespace EvtCluster.Grains.Jobs;

/// <summary>
/// Finds a result by what it was computed from: the fit, which is the book and its data, and the options.
/// </summary>
internal sealed class JobResults(DocumentStore store, Snapshots snapshots, JobPlans plans, IGrainFactory grains)
{
    // Silos' clocks may disagree by this much about whether a job came after its fit.
    private static readonly TimeSpan ClockSkew = TimeSpan.FromHours(1);

    /// <summary>The completed job that is the same as the request would start on this fit, if there is one.</summary>
    /// <param name="level">The portfolio's headline level.</param>
    public async Task<JobResult?> FindAsync(string portfolio, SnapshotStamp fit, double level, JobRequest request)
    {
        string wanted;
        try
        {
            wanted = Names.IdOf(
                request.Kind.Descriptor().Resolve(request, await snapshots.LoadAsync(portfolio, fit), level));
        }
        catch (InputException)
        {
            // No such job could have been started.
            return null;
        }

        var found = (await CompletedAsync(portfolio, fit)).FirstOrDefault(job => Names.IdOf(job.Resolved) == wanted);
        return found is null ? null : await grains.GetGrain<ICoordinatorGrain>(found.Id).GetResultAsync();
    }

    /// <summary>The jobs that completed on this fit, newest first, each with its resolved options.</summary>
    public async Task<Job[]> CompletedAsync(string portfolio, SnapshotStamp fit)
    {
        var jobs = await store.ScanAsync(
            DocumentKinds.Jobs, new() { Owners = [portfolio], NewestFirst = true, Limit = 50 })
            .Select(stored => stored.Value)
            .TakeWhile(job => job.CreatedAt >= fit.FittedAt - ClockSkew)
            .Where(job => job.Snapshot.Id == fit.Id && job.State == JobState.Completed)
            .ToArrayAsync();
        return await Task.WhenAll(jobs.Select(plans.ResolvedAsync));
    }
}
