using EvtCluster.Grains.Datasets;
using EvtCluster.Grains.Silos;
using EvtCluster.Storage;
using EvtCluster.Storage.Documents;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace EvtCluster.Grains.Portfolios;

/// <summary>
/// Has each portfolio that release 0.1.0 stored work out the figures that it lacks, and catch up with any refit that
/// it lost. Lists wake no grain, so nothing else would.
/// </summary>
internal sealed class PortfolioUpgrade(DocumentStore store, ClusterSettings settings, ILogger<PortfolioUpgrade> log)
    : BackgroundService
{
    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        if (!settings.ResumesStoredWork || settings.Role == SiloRole.Worker)
        {
            return;
        }

        try
        {
            var names = await store.ScanAsync(DocumentKinds.Portfolios).Where(stored => stored.Value.LacksFigures)
                .Select(stored => stored.Name).ToListAsync(stoppingToken);
            if (names.Count > 0)
            {
                var changes = new Changes();
                PortfolioRefits.Request(changes, names);
                await store.CommitAsync(changes);
            }
        }
        catch (StoreUnavailableException outage)
        {
            // Each one's next refit does the same, as does the next start.
            log.WillRetry("Bringing stored portfolios up to date", outage.Message);
        }
    }
}
