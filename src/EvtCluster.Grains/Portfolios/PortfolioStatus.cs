using EvtCluster.Contracts;

namespace EvtCluster.Grains.Portfolios;

/// <param name="AwaitsRefit">Whether something that it rests on has changed since its fit.</param>
[GenerateSerializer, Immutable, Alias("evt.portfolio-standing")]
internal sealed record PortfolioStanding(PortfolioState Stored, bool AwaitsRefit)
{
    public bool OutOfDate => AwaitsRefit || Stored.RefitFailure is not null;
}

/// <summary>A stored portfolio as callers see it now. A grain and a list both answer through this.</summary>
internal sealed class PortfolioStatus(AlertReview alerts, ClusterSettings settings)
{
    public Portfolio Of(PortfolioStanding standing)
    {
        var (stored, now) = (standing.Stored, settings.Clock.GetUtcNow());
        return new Portfolio
        {
            Name = stored.Name,
            Definition = stored.Definition,
            Snapshot = stored.Snapshot,
            Headline = stored.Headline,
            Forecast = stored.Forecast,
            Warnings = stored.Warnings,
            RefitFailure = stored.RefitFailure,
            LastRun = stored.Snapshot.HoldsAllOf(stored.LastRun?.Snapshot) ? stored.LastRun : null,
            Alerts = alerts.Of(stored, now).Portfolio.Alerts,
            Revision = stored.Revision,
            Limits = LimitChecks.Of(stored),
            Data = LimitChecks.AgeOf(stored, now),
            OutOfDate = standing.OutOfDate,
        };
    }
}
