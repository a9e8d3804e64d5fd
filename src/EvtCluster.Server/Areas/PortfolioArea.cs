using EvtCluster.Server.Api;
using EvtCluster.Server.Views;

namespace EvtCluster.Server.Areas;

/// <summary>Portfolios as the API gives them.</summary>
internal sealed class PortfolioArea : IServiceArea
{
    public void AddServices(IServiceCollection services)
    {
        services.AddSingleton<Listings>();
    }

    public void MapApi(IEndpointRouteBuilder api)
    {
        api.MapGroup("").WithTags("Portfolios").MapPortfolios();
    }
}
