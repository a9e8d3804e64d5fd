using EvtCluster.Server.Api;
using EvtCluster.Server.Pages;
using EvtCluster.Server.Views;

namespace EvtCluster.Server.Areas;

/// <summary>Datasets, their versions, and what the store keeps.</summary>
internal sealed class DatasetArea : IServiceArea
{
    public void AddServices(IServiceCollection services)
    {
        services.AddSingleton<DatasetUploads>().AddSingleton<Pruning>();
    }

    public void MapApi(IEndpointRouteBuilder api)
    {
        api.MapGroup("").WithTags("Datasets").MapDatasets();
    }

    public void MapPages(IEndpointRouteBuilder pages)
    {
        DatasetPages.Map(pages);
    }
}
