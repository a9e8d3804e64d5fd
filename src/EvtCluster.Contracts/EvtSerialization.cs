using EvtCluster.Extremes;
using Microsoft.Extensions.DependencyInjection;
using Orleans.Serialization;

namespace EvtCluster.Contracts;

/// <summary>Sets up an Orleans client or silo for EvtCluster's messages.</summary>
public static class EvtSerialization
{
    /// <summary>The cluster id, and the service id, of every EvtCluster cluster.</summary>
    public const string ClusterId = "evtcluster";

    /// <summary>
    /// Lets the options and results of EvtCluster.Extremes travel inside messages. That library knows no Orleans,
    /// so they go as the JSON that the command line prints.
    /// </summary>
    public static IServiceCollection AddEvtClusterSerialization(this IServiceCollection services) =>
        services.AddSerializer(
            serializer => serializer.AddJsonSerializer(
                type => type.Assembly == typeof(EvtJson).Assembly && !type.IsArray, EvtJson.Options));
}
