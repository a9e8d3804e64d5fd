using EvtCluster.Contracts;

namespace EvtCluster.Grains.Portfolios;

/// <summary>A stored portfolio as callers see it now. A grain and a list both answer through this.</summary>
internal sealed class PortfolioStatus(AlertReview alerts, ClusterSettings settings)
{
    /// <param name="awaitsRefit">Whether something that it rests on has changed since its fit.</param>
    public Portfolio Of(PortfolioState stored, bool awaitsRefit = false)
    {
        var now = settings.Clock.GetUtcNow();
        return new Portfolio
        {
            Name = stored.Name,
            Definition = stored.Definition,
            Snapshot = stored.Snapshot,
            Headline = stored.Headline,
            Forecast = stored.Forecast,
            Warnings = stored.Warnings,
            RefitFailure = stored.RefitFailure,
            LastRun = stored.LastRun,
            Alerts = alerts.Of(stored, now).Portfolio.Alerts,
            Revision = stored.Revision,
            Limits = LimitChecks.Of(stored),
            Data = LimitChecks.AgeOf(stored, now),
            OutOfDate = awaitsRefit || stored.RefitFailure is not null,
        };
    }
}
