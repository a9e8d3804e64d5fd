using EvtCluster.Server.Pages;
using EvtCluster.Server.Pages.Portfolios;

namespace EvtCluster.Server.Areas;

/// <summary>What a risk desk reads and edits in a browser.</summary>
internal sealed class DeskArea : IServiceArea
{
    public void MapPages(IEndpointRouteBuilder pages)
    {
        OverviewPage.Map(pages);
        PortfolioPages.Map(pages);
        DefinitionPages.Map(pages);
        WhatIfPage.Map(pages);
    }
}
