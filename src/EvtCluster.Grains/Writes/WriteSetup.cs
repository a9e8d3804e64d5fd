using Microsoft.Extensions.DependencyInjection;
using Orleans.Serialization;

namespace EvtCluster.Grains.Writes;

internal static class WriteSetup
{
    public static IServiceCollection AddWrites(this IServiceCollection services) => services
        .AddHostedService<FollowUpKeeper>()
        // Orleans carries only the exceptions that it is told of between silos, and an outage must arrive as one.
        // Npgsql's own come from the reminder table.
        .Configure<ExceptionSerializationOptions>(
            options => options.SupportedNamespacePrefixes.UnionWith(["EvtCluster.Storage", "Npgsql"]));
}
