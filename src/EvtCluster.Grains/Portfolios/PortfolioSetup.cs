using Microsoft.Extensions.DependencyInjection;

namespace EvtCluster.Grains.Portfolios;

internal static class PortfolioSetup
{
    public static IServiceCollection AddPortfolios(this IServiceCollection services) => services
        .AddSingleton<Snapshots>();
}
