using EvtCluster.Grains.Portfolios;
using EvtCluster.Grains.Writes;
using EvtCluster.Storage.Documents;

namespace EvtCluster.Grains.Datasets;

/// <summary>Refits a portfolio whose data has changed.</summary>
internal sealed class PortfolioRefits(IGrainFactory grains) : IFollowUpHandler
{
    public const string Name = "refit";

    /// <summary>Each request puts the refit off by this long, so that a run of appends causes one.</summary>
    private static readonly TimeSpan Lull = TimeSpan.FromMilliseconds(400);

    public string Kind => Name;

    public int MostAtOnce => 128;

    public static void Request(Changes changes, IEnumerable<string> portfolios)
    {
        foreach (var portfolio in portfolios)
        {
            changes.FollowUp(Name, portfolio, after: Lull);
        }
    }

    public Task RunAsync(FollowUp work, CancellationToken cancellation) =>
        grains.GetGrain<IPortfolioControl>(work.Subject).FollowDataAsync().WaitAsync(cancellation);
}
