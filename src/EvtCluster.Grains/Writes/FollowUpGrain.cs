using EvtCluster.Grains.Silos;
using EvtCluster.Storage.Documents;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace EvtCluster.Grains.Writes;

[Alias("evt.follow-up-grain")]
internal interface IFollowUpGrain : IGrainWithIntegerKey
{
    /// <summary>Looks in the store for work that is due.</summary>
    [Alias("Wake"), ResponseTimeout("00:00:05")]
    Task WakeAsync();
}

/// <summary>The one place in a cluster where follow-ups run. It holds nothing that the store does not.</summary>
[GrainType("follow-ups"), OnFrontend]
internal sealed class FollowUpGrain(
    IEnumerable<IFollowUpHandler> handlers, DocumentStore store, ILogger<FollowUpGrain> log)
    : Grain, IFollowUpGrain, IDisposable
{
    private readonly List<FollowUpQueue> queues =
        [.. handlers.Select(handler => new FollowUpQueue(handler, store, log))];
    private readonly CancellationTokenSource stopping = new();
    private Task running = Task.CompletedTask;

    public override Task OnActivateAsync(CancellationToken cancellationToken)
    {
        var token = stopping.Token;
        running = Task.WhenAll(queues.Select(queue => Task.Run(() => queue.RunAsync(token), CancellationToken.None)));
        return Task.CompletedTask;
    }

    public override async Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken)
    {
        await stopping.CancelAsync();
        await running.WaitAsync(cancellationToken);
    }

    public Task WakeAsync()
    {
        queues.ForEach(queue => queue.Wake());
        return Task.CompletedTask;
    }

    public void Dispose()
    {
        stopping.Cancel();
        stopping.Dispose();
    }
}

/// <summary>
/// Wakes that grain when this silo commits work for it, and now and then, which revives it after a crash.
/// </summary>
internal sealed class FollowUpKeeper(IGrainFactory grains, DocumentStore store, ClusterSettings settings)
    : BackgroundService
{
    private static readonly TimeSpan Period = TimeSpan.FromSeconds(3);

    private readonly WakeSignal signal = new();

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        if (!settings.ResumesStoredWork || settings.Role == SiloRole.Worker)
        {
            return;
        }

        store.Committed += changes =>
        {
            if (changes.Puts(FollowUp.Documents))
            {
                signal.Set();
            }
        };
        while (!stoppingToken.IsCancellationRequested)
        {
            // A call that fails, as while the grain's silo is lost, is made good by the next.
            await grains.GetGrain<IFollowUpGrain>(0).WakeAsync().WaitAsync(stoppingToken)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            await signal.SleepAsync(Period, stoppingToken);
        }
    }
}
