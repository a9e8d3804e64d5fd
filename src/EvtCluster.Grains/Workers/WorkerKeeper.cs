using EvtCluster.Grains.Silos;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace EvtCluster.Grains.Workers;

/// <summary>
/// Keeps this silo's worker grains active while it runs, and has them hand back their cells before it leaves.
/// </summary>
internal sealed class WorkerKeeper(IGrainFactory grains, ClusterSettings settings, ILogger<WorkerKeeper> log)
    : BackgroundService
{
    private static readonly TimeSpan Period = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan HandBackTime = TimeSpan.FromSeconds(10);

    private IEnumerable<IWorkerGrain> Workers =>
        SiloProfile.Of(settings).WorkerKeys.Select(key => grains.GetGrain<IWorkerGrain>(key));

    public override async Task StopAsync(CancellationToken cancellationToken)
    {
        if (ExecuteTask is null)
        {
            return;
        }

        await base.StopAsync(cancellationToken);
        // A cell that cannot be handed back in time is taken up again when its lease runs out.
        await Task.WhenAny(
            Task.WhenAll(Workers.Select(worker => worker.StopAsync())), Task.Delay(HandBackTime, cancellationToken));
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        while (!stoppingToken.IsCancellationRequested)
        {
            log.InBackground("Starting the workers", Task.WhenAll(Workers.Select(worker => worker.StartAsync())));
            await Task.WhenAny(Task.Delay(Period, stoppingToken));
        }
    }
}
