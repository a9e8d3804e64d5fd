using EvtCluster.Grains.Writes;

namespace EvtCluster.Grains.Portfolios;

/// <summary>Data turns stale with no write to raise the alert, so each write leaves a follow-up for that day.</summary>
internal sealed class DataAgeWatch(IGrainFactory grains, ClusterSettings settings) : IFollowUpHandler
{
    public const string Name = "data-age";

    public string Kind => Name;

    public TimeProvider Clock => settings.Clock;

    public Task RunAsync(FollowUp work, CancellationToken cancellation) =>
        grains.GetGrain<IPortfolioControl>(work.Subject).ReviewAlertsAsync().WaitAsync(cancellation);
}
