using EvtCluster.Server.Access;
using EvtCluster.Server.Api;
using EvtCluster.Server.Pages;

namespace EvtCluster.Server.Areas;

/// <summary>Who is calling, what they may do, and the record of what they did.</summary>
internal sealed class AccessArea : IServiceArea
{
    public void AddServices(IServiceCollection services)
    {
        services.AddSingleton<KeyRing>();
        services.AddHostedService(provider => provider.GetRequiredService<KeyRing>());
        services.AddSingleton<Sessions>();
        services.AddSingleton<Callers>();
        services.AddSingleton<Permissions>();
        services.AddSingleton<RequestRates>();
    }

    public void MapApi(IEndpointRouteBuilder api)
    {
        api.MapGroup("").WithTags("Administration").MapAdministration();
    }

    public void MapPages(IEndpointRouteBuilder pages)
    {
        SignInPage.Map(pages);
        AccessPages.Map(pages);
    }
}
