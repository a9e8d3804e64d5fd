using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Grains.Datasets;
using EvtCluster.Grains.Jobs;
using EvtCluster.Grains.Portfolios;
using EvtCluster.Grains.Workers;
using EvtCluster.Storage;
using EvtCluster.Storage.Documents;
using Microsoft.Extensions.DependencyInjection;
using Orleans.Configuration;
using Orleans.Placement;
using Orleans.Runtime.MembershipService.SiloMetadata;

namespace EvtCluster.Grains.Silos;

internal static class GrainSetup
{
    /// <summary>Registers all that the grains need.</summary>
    public static ISiloBuilder AddEvtGrains(this ISiloBuilder silo, ClusterSettings settings, Database database)
    {
        silo.UseSiloMetadata(SiloProfile.Of(settings).ToMetadata());
        silo.AddIncomingGrainCallFilter<RefusalFilter>();
        silo.Configure<ReminderOptions>(options => options.MinimumReminderPeriod = settings.ReminderPeriod);
        // Orleans' dashboard walks this cache's buckets each second, and by default there are a million.
        silo.Configure<GrainDirectoryOptions>(options => options.CacheSize = 20_000);
        silo.Services
            .AddEvtClusterSerialization()
            .AddPlacementFilter<FrontendFilter, RolePlacement>(ServiceLifetime.Singleton)
            .AddPlacementFilter<DeviceFilter, RolePlacement>(ServiceLifetime.Singleton)
            .AddSingleton(settings)
            .AddSingleton(new DocumentStore(database, EvtJson.Options))
            .AddSingleton<Computing>()
            .AddSingleton<SiloRoster>()
            .AddSingleton<ClusterMeters>()
            .AddDatasets()
            .AddPortfolios()
            .AddJobs()
            .AddHostedService<WorkerKeeper>();
        return silo;
    }
}
