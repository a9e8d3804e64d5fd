using EvtCluster.Extremes;
using EvtCluster.Grains;
using EvtCluster.Grains.Audit;
using EvtCluster.Grains.Datasets;
using EvtCluster.Grains.Jobs;
using EvtCluster.Storage.Documents;

namespace EvtCluster.Server.Views;

internal sealed record Pruned(int Jobs, DateTimeOffset EndedBefore);

/// <param name="Fits">How many were dropped.</param>
/// <param name="Versions">How many were dropped, over all datasets.</param>
/// <param name="Before">Fits made, and versions replaced, before then were due.</param>
internal sealed record Expired(int Fits, int Versions, DateTimeOffset Before);

/// <summary>Frees the store of what is old, when an administrator asks.</summary>
internal sealed class Pruning(
    DocumentStore store, FitExpiry fits, TableExpiry tables, IGrainFactory grains, ClusterSettings settings)
{
    private const int MostDays = 36_500;

    /// <summary>
    /// Deletes old jobs with their cells and worst models. Their data, fits and runs stay, so each can be run again.
    /// </summary>
    public async Task<Pruned> RunAsync(int days, string by)
    {
        var before = await BeginAsync(days, by, "jobs.prune", "jobs", $"those that ended over {days} days ago");
        // A run that has not ended still needs the results of those of its jobs that have.
        var awaited = await store.ScanAsync(DocumentKinds.Schedules)
            .SelectMany(schedule => schedule.Value.Running.Select(run => run.Id))
            .ToHashSetAsync();
        var due = store.ScanAsync(DocumentKinds.Jobs)
            .TakeWhile(job => job.Value.CreatedAt < before)
            .Where(job => job.Value.EndedAt < before && !awaited.Contains(job.Value.Origin.Key ?? ""));
        var count = 0;
        await foreach (var job in due)
        {
            await grains.GetGrain<IJobControl>(job.Name).EraseAsync();
            count++;
        }

        return new Pruned(count, before);
    }

    /// <summary>Drops old fits that nothing names, and then old versions on which no fit rests.</summary>
    public async Task<Expired> ExpireAsync(int days, string by, CancellationToken cancellation)
    {
        var before = await BeginAsync(
            days, by, "data.expire", "data", $"unneeded fits and versions over {days} days old");
        return new Expired(
            await fits.RunAsync(before, cancellation), await tables.RunAsync(before, cancellation), before);
    }

    /// <returns>The time before which things are old.</returns>
    private async Task<DateTimeOffset> BeginAsync(int days, string by, string action, string subject, string detail)
    {
        if (days is < 1 or > MostDays)
        {
            throw new InputException($"`days` is {days}. Give the age beyond which to delete, from 1 to {MostDays}.");
        }

        await store.CommitAsync(new Changes().Record(settings.Clock, by, action, subject, detail));
        return settings.Clock.GetUtcNow().AddDays(-days);
    }
}
