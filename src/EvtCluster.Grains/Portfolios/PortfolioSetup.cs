using EvtCluster.Grains.Writes;
using Microsoft.Extensions.DependencyInjection;

namespace EvtCluster.Grains.Portfolios;

internal static class PortfolioSetup
{
    public static IServiceCollection AddPortfolios(this IServiceCollection services) => services
        .AddSingleton<Snapshots>()
        .AddSingleton<AlertReview>()
        .AddSingleton<PortfolioStatus>()
        .AddSingleton<PortfolioFitter>()
        .AddSingleton<AskedFits>()
        .AddSingleton<RiskQueries>()
        .AddSingleton<ForecastQueries>()
        .AddSingleton<HistoryQueries>()
        .AddSingleton<TradeQueries>()
        .AddSingleton<IFollowUpHandler, DataAgeWatch>()
        .AddSingleton<IFollowUpHandler, RemovalFollowUp>()
        .AddHostedService<PortfolioUpgrade>();
}
