using EvtCluster.Grains.Portfolios;
using EvtCluster.Grains.Writes;
using EvtCluster.Storage.Documents;

namespace EvtCluster.Grains.Datasets;

/// <summary>Refits a portfolio whose data has changed.</summary>
internal sealed class PortfolioRefits(IGrainFactory grains, DocumentStore store) : IFollowUpHandler
{
    public const string Name = "refit";

    /// <summary>Each request puts the refit off by this long, so that a run of appends causes one.</summary>
    private static readonly TimeSpan Lull = TimeSpan.FromMilliseconds(400);

    /// <summary>A feed that never pauses is still followed, this far behind.</summary>
    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(5);

    public string Kind => Name;

    public int MostAtOnce => 128;

    public static void Request(Changes changes, IEnumerable<string> portfolios)
    {
        foreach (var portfolio in portfolios)
        {
            changes.FollowUp(Name, portfolio);
        }
    }

    public async Task RunAsync(FollowUp work, CancellationToken cancellation)
    {
        await AwaitLullAsync(work, cancellation);
        await grains.GetGrain<IPortfolioControl>(work.Subject).FollowDataAsync().WaitAsync(cancellation);
    }

    // The wait is not in the due time, since each request replaces that and none knows when the first was made.
    private async Task AwaitLullAsync(FollowUp work, CancellationToken cancellation)
    {
        var clock = TimeProvider.System;
        var (asked, deadline) = (work.DueAt, clock.GetUtcNow() + LongestWait);
        while (new[] { asked + Lull, deadline }.Min() - clock.GetUtcNow() is { Ticks: > 0 } wait)
        {
            await Task.Delay(wait + TimeSpan.FromMilliseconds(1), cancellation);
            var latest = await store.FindAsync(FollowUp.Documents, FollowUp.NameOf(Name, work.Subject));
            asked = latest?.Value.DueAt ?? asked;
        }
    }
}
