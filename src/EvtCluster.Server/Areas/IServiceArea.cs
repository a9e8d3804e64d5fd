namespace EvtCluster.Server.Areas;

/// <summary>One subject of the web service, with its services, its API routes and its pages.</summary>
internal interface IServiceArea
{
    static IReadOnlyList<IServiceArea> All { get; } =
        [new DatasetArea(), new PortfolioArea(), new DeskArea(), new JobArea(), new AccessArea()];

    void AddServices(IServiceCollection services)
    {
    }

    void MapApi(IEndpointRouteBuilder api)
    {
    }

    void MapPages(IEndpointRouteBuilder pages)
    {
    }
}
