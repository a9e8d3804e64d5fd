using EvtCluster.Grains.Writes;
using Microsoft.Extensions.DependencyInjection;

namespace EvtCluster.Grains.Datasets;

internal static class DatasetSetup
{
    public static IServiceCollection AddDatasets(this IServiceCollection services) => services
        .AddWrites()
        .AddSingleton<IFollowUpHandler, PortfolioRefits>()
        .AddSingleton<TableArchive>();
}
