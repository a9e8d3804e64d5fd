using EvtCluster.Grains.Writes;
using EvtCluster.Server.Api;
using EvtCluster.Server.Pages;
using EvtCluster.Server.Pages.Portfolios;
using EvtCluster.Server.Views;
using EvtCluster.Server.Webhooks;

namespace EvtCluster.Server.Areas;

/// <summary>Jobs, the schedules that start them, the cluster that runs them, and webhooks.</summary>
internal sealed class JobArea : IServiceArea
{
    public void AddServices(IServiceCollection services)
    {
        services
            .AddSingleton<ClusterView>()
            .AddSingleton<WebhookRegistry>()
            .AddSingleton<WebhookClient>()
            .AddSingleton<IFollowUpHandler, WebhookFanOut>()
            .AddSingleton<IFollowUpHandler, WebhookSender>();
    }

    public void MapApi(IEndpointRouteBuilder api)
    {
        api.MapGroup("").WithTags("Jobs").MapJobs();
        api.MapGroup("").WithTags("Schedules").MapSchedules();
        api.MapGroup("").WithTags("Webhooks").MapWebhooks();
    }

    public void MapPages(IEndpointRouteBuilder pages)
    {
        JobPages.Map(pages);
        JobsTab.Map(pages);
        SchedulePage.Map(pages);
        WebhookPage.Map(pages);
        ClusterPage.Map(pages);
    }
}
