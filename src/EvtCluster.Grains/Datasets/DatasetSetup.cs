using Microsoft.Extensions.DependencyInjection;

namespace EvtCluster.Grains.Datasets;

internal static class DatasetSetup
{
    public static IServiceCollection AddDatasets(this IServiceCollection services) => services
        .AddSingleton<TableArchive>();
}
