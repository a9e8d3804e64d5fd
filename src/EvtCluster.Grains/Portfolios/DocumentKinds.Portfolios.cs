using EvtCluster.Contracts;
using EvtCluster.Grains.Portfolios;
using EvtCluster.Storage.Documents;

namespace EvtCluster.Grains;

internal static partial class DocumentKinds
{
    public static DocumentKind<PortfolioState> Portfolios { get; } =
        new("portfolio", portfolio => new(portfolio.Name, portfolio.Definition.Dataset), Format: 2);

    /// <summary>Named portfolio/fit; owned by the portfolio.</summary>
    public static DocumentKind<Snapshot> Snapshots { get; } = new("snapshot", Format: 2);

    public static DocumentKind<PortfolioRun> Runs { get; } = new("run", run => new(run.Portfolio, Time: run.StartedAt));

    /// <summary>Open and ended alike, each as at its last event. Named by id; owned by the portfolio.</summary>
    public static DocumentKind<Alert> Alerts { get; } = new("alert", alert => new(Time: alert.History[0].At));
}
