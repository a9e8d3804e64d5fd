using EvtCluster.Extremes;
using EvtCluster.Grains;
using EvtCluster.Grains.Audit;
using EvtCluster.Grains.Jobs;
using EvtCluster.Storage.Documents;

namespace EvtCluster.Server.Views;

internal sealed record Pruned(int Jobs, DateTimeOffset EndedBefore);

/// <summary>
/// Deletes old jobs with their cells and worst models. Their data, fits and runs stay, so each can be computed again.
/// </summary>
internal sealed class Pruning(DocumentStore store, IGrainFactory grains, ClusterSettings settings)
{
    private const int MostDays = 36_500;

    public async Task<Pruned> RunAsync(int days, string by)
    {
        if (days is < 1 or > MostDays)
        {
            throw new InputException(
                $"days is {days}. Give the age beyond which jobs are deleted, from 1 to {MostDays}.");
        }

        var before = settings.Clock.GetUtcNow().AddDays(-days);
        await store.CommitAsync(
            new Changes().Record(settings.Clock, by, "jobs.prune", "jobs", $"those that ended over {days} days ago"));
        // A run that has not ended still needs the results of those of its jobs that have.
        var awaited = (await store.ListAsync(DocumentKinds.Schedules, new()))
            .SelectMany(schedule => schedule.Value.Running)
            .Select(run => run.Id).ToHashSet();
        var (selection, count) = (new Selection { Limit = 500 }, 0);
        while (await store.ListAsync(DocumentKinds.Jobs, selection) is [var oldest, ..] page
            && oldest.Value.CreatedAt < before)
        {
            foreach (var job in page.Where(job =>
                job.Value.EndedAt < before && !awaited.Contains(job.Value.Origin.Key ?? "")))
            {
                await grains.GetGrain<IJobControl>(job.Name).EraseAsync();
                count++;
            }

            selection = selection with { After = page[^1].Position };
        }

        return new Pruned(count, before);
    }
}
