using EvtCluster.Server.Api;
using EvtCluster.Server.Pages;
using EvtCluster.Server.Views;

namespace EvtCluster.Server.Areas;

/// <summary>Jobs, the schedules that start them, and the cluster that runs them.</summary>
internal sealed class JobArea : IServiceArea
{
    public void AddServices(IServiceCollection services)
    {
        services.AddSingleton<ClusterView>();
    }

    public void MapApi(IEndpointRouteBuilder api)
    {
        api.MapGroup("").WithTags("Jobs").MapJobs();
        api.MapGroup("").WithTags("Schedules").MapSchedules();
    }

    public void MapPages(IEndpointRouteBuilder pages)
    {
        JobPages.Map(pages);
        SchedulePage.Map(pages);
        ClusterPage.Map(pages);
    }
}
