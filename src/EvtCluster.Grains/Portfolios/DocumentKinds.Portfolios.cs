using EvtCluster.Contracts;
using EvtCluster.Grains.Portfolios;
using EvtCluster.Storage.Documents;

namespace EvtCluster.Grains;

internal static partial class DocumentKinds
{
    public static DocumentKind<Portfolio> Portfolios { get; } = new(
        "portfolio", portfolio => new(portfolio.Name, portfolio.Definition.Dataset));

    /// <summary>Named portfolio/fit; owned by the portfolio.</summary>
    public static DocumentKind<Snapshot> Snapshots { get; } = new("snapshot");

    public static DocumentKind<PortfolioRun> Runs { get; } = new("run", run => new(run.Portfolio, Time: run.StartedAt));
}
