using EvtCluster.Server.Api;
using EvtCluster.Server.Pages;
using EvtCluster.Server.Pages.Portfolios;
using EvtCluster.Server.Views;

namespace EvtCluster.Server.Areas;

/// <summary>What a risk desk reads and edits in a browser, and downloads.</summary>
internal sealed class DeskArea : IServiceArea
{
    public void AddServices(IServiceCollection services) => services.AddSingleton<PortfolioWorkbook>();

    public void MapApi(IEndpointRouteBuilder api) => api.MapGroup("").WithTags("Portfolios").MapDesk();

    public void MapPages(IEndpointRouteBuilder pages)
    {
        OverviewPage.Map(pages);
        AlertPages.Map(pages);
        SummaryTab.Map(pages);
        Explorer.Map(pages);
        PositionsTab.Map(pages);
        ChangeTab.Map(pages);
        RecordTab.Map(pages);
        WhatIfTab.Map(pages);
        ScenarioSection.Map(pages);
        ModelTabs.Map(pages);
        RunsTab.Map(pages);
        ComparePage.Map(pages);
        DefinitionPages.Map(pages);
    }
}
