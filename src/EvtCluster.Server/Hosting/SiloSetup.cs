using EvtCluster.Contracts;
using EvtCluster.Grains;
using EvtCluster.Grains.Portfolios;
using EvtCluster.Grains.Silos;
using EvtCluster.Server.Views;
using EvtCluster.Storage;
using Orleans.Configuration;

namespace EvtCluster.Server.Hosting;

/// <summary>The Orleans settings that the service and the embedded silo share.</summary>
internal static class SiloSetup
{
    public static ISiloBuilder UseEvtCluster(
        this ISiloBuilder silo, ClusterSettings settings, Database database, SiloNetwork network)
    {
        var endpoint = network.Claim();
        silo.Configure<ClusterOptions>(options => options.ClusterId = options.ServiceId = EvtSerialization.ClusterId);
        silo.Configure<SiloOptions>(options => options.SiloName = settings.SiloName);
        silo.ConfigureEndpoints(endpoint.Address, endpoint.Port, network.GatewayPort ?? 0);
        silo.Configure<SiloMessagingOptions>(
            options => options.MaxMessageBodySize = ServiceLimits.LargestUploadMegabytes * (1 << 20) + (1 << 20));
        silo.Configure<ClusterMembershipOptions>(options =>
        {
            options.ProbeTimeout = TimeSpan.FromSeconds(3);
            // Nobody votes against a silo whose connection is open until it has been silent for three of these.
            options.MaxProbeTimeout = TimeSpan.FromSeconds(5);
            // After a whole cluster is killed, new silos wait until the old ones have missed three of these.
            options.IAmAliveTablePublishTimeout = TimeSpan.FromSeconds(5);
            options.TableRefreshTimeout = TimeSpan.FromSeconds(10);
        });
        silo.Services.AddSingleton<IFatalErrorHandler, FatalExit>();
        silo.Services.AddSingleton<PortfolioViews>();
        silo.Services.AddSingleton<IAlertWording, AlertWording>();
        database.Wire(silo, endpoint);
        if (network.Tls is { } tls)
        {
            silo.UseTls(tls.Configure);
        }

        return silo.AddEvtGrains(settings, database);
    }
}
