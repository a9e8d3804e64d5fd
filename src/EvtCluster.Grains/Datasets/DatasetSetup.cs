using EvtCluster.Grains.Writes;
using Microsoft.Extensions.DependencyInjection;

namespace EvtCluster.Grains.Datasets;

internal static class DatasetSetup
{
    public static IServiceCollection AddDatasets(this IServiceCollection services) => services
        .AddWrites()
        .AddSingleton<IFollowUpHandler, PortfolioRefits>()
        .AddSingleton<IFollowUpHandler, DeletedTables>()
        .AddSingleton<IFollowUpHandler, WholeTableSplitting>()
        .AddSingleton<TableArchive>()
        .AddSingleton<TableExpiry>()
        .AddSingleton<FitExpiry>()
        .AddSingleton<UploadReader>()
        .AddSingleton<AssetTails>();
}
