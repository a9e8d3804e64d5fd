using EvtCluster.Grains.Silos;
using EvtCluster.Storage;
using EvtCluster.Storage.Documents;
using Microsoft.Extensions.Logging;

namespace EvtCluster.Grains.Writes;

/// <summary>Works through the stored follow-ups of one kind, the longest due first.</summary>
internal sealed class FollowUpQueue(IFollowUpHandler handler, DocumentStore store, ILogger log)
{
    private static readonly TimeSpan LongestSleep = TimeSpan.FromSeconds(5);

    private readonly Dictionary<string, Task> underWay = [];
    private readonly WakeSignal signal = new();

    public void Wake() => signal.Set();

    public async Task RunAsync(CancellationToken stopping)
    {
        while (!stopping.IsCancellationRequested)
        {
            var sleep = LongestSleep;
            try
            {
                sleep = await StartDueAsync(stopping);
            }
            catch (Exception fault) when (fault is StoreUnavailableException or UnusableStoreException)
            {
                log.WillRetry($"Looking for {handler.Kind} work", fault.Message);
            }

            await signal.SleepAsync(sleep, stopping);
        }
    }

    /// <returns>How long it is until more falls due.</returns>
    private async Task<TimeSpan> StartDueAsync(CancellationToken stopping)
    {
        // Tries are forgotten before the store is read, or one that ended meanwhile would be taken for new work.
        foreach (var (name, _) in underWay.Where(attempt => attempt.Value.IsCompleted).ToList())
        {
            underWay.Remove(name);
        }

        var first = await store.ListAsync(FollowUp.Documents, new() { Tag = handler.Kind, Limit = handler.MostAtOnce });
        foreach (var work in first.Where(work => !underWay.ContainsKey(work.Name)))
        {
            var wait = work.Value.DueAt - handler.Clock.GetUtcNow();
            if (wait > TimeSpan.Zero)
            {
                return wait < LongestSleep ? wait + TimeSpan.FromMilliseconds(1) : LongestSleep;
            }

            if (underWay.Count < handler.MostAtOnce)
            {
                underWay[work.Name] = Task.Run(() => TryAsync(work, stopping), CancellationToken.None);
                _ = underWay[work.Name].ContinueWith(_ => Wake(), TaskScheduler.Default);
            }
        }

        return LongestSleep;
    }

    private async Task TryAsync(Stored<FollowUp> work, CancellationToken stopping)
    {
        var outcome = new Changes();
        try
        {
            await handler.RunAsync(work.Value, stopping);
            outcome.Remove(FollowUp.Documents, work.Name, work.Revision);
        }
        catch (Exception fault) when (!stopping.IsCancellationRequested)
        {
            log.WillRetry($"The follow-up {work.Name}", fault.Message);
            var failures = work.Value.Failures + 1;
            var dueAt = handler.Clock.GetUtcNow() + handler.PauseAfter(failures);
            var next = work.Value with { Failures = failures, DueAt = dueAt };
            outcome.Replace(FollowUp.Documents, work.Name, next, work.Revision);
        }

        await RecordAsync(outcome, stopping);
    }

    // Until the store takes the outcome the try stays under way, so that an outage repeats no work.
    private async Task RecordAsync(Changes outcome, CancellationToken stopping)
    {
        while (true)
        {
            try
            {
                await store.CommitAsync(outcome);
                return;
            }
            catch (StaleRevisionException)
            {
                // A later write asked for the work again, and that request stands.
                return;
            }
            catch (StoreUnavailableException)
            {
                await Task.Delay(TimeSpan.FromSeconds(1), stopping);
            }
        }
    }
}
