using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Extremes.Adversaries;
using EvtCluster.Extremes.Dependence;
using EvtCluster.Grains.Portfolios;
using EvtCluster.Grains.Sweeps;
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

    /// <returns>Null for the unconstrained adversary, whose worst case is no max-stable model.</returns>
    public async Task<JointModel?> WorstModelAsync(Job sweep, StressCell cell)
    {
        var finder = (cell.Level, cell.InheritedAdversary ?? cell.Adversary, cell.InheritedDelta ?? cell.Delta);
        var index = Array.FindIndex(
            SweepGrid.StressRequests(sweep.Grid!), asked => (asked.Level, asked.Adversary, asked.Delta) == finder);
        if (await store.FindAsync(DocumentKinds.WorstModels, JobCell.NameOf(sweep.Id, index)) is { } stored)
        {
            return stored.Value;
        }

        return cell.Value is not null && cell.Value == cell.Nominal ? (await JointFitAsync(sweep))?.Model : null;
    }

    /// <summary>The model that a sweep's adversaries started from, if the fit has one.</summary>
    public async Task<JointFit?> JointFitAsync(Job sweep) =>
        (await snapshots.LoadAsync(sweep.Portfolio, sweep.Snapshot)).JointOf(nextBlock: sweep.Grid!.Filter == true);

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
