using EvtCluster.Contracts;

namespace EvtCluster.Grains.Portfolios;

/// <param name="Portfolio">With the alerts that are open now.</param>
/// <param name="Changed">The alerts that ended, then those that were raised. Each has a new last event.</param>
internal sealed record ReviewedAlerts(PortfolioState Portfolio, Alert[] Changed);

/// <summary>Finds what is wrong with a portfolio, and follows each trouble from one write to the next.</summary>
internal sealed class AlertReview(IAlertWording wording)
{
    public ReviewedAlerts Of(PortfolioState portfolio, DateTimeOffset now)
    {
        Alert[] found = [.. OfLimits(portfolio), .. OfFailures(portfolio), .. OfData(portfolio, now)];
        var known = portfolio.Alerts.ToDictionary(TroubleOf);
        var (open, raised) = (new List<Alert>(), new List<Alert>());
        foreach (var alert in found.DistinctBy(TroubleOf))
        {
            if (known.Remove(TroubleOf(alert), out var lasting))
            {
                open.Add(alert with { Id = lasting.Id, History = lasting.History });
                continue;
            }

            // A reader may find stale data before the next write does, and both must give it the same id.
            var id = Names.IdOf(portfolio.Name, portfolio.Revision, portfolio.AlertsRaised, TroubleOf(alert));
            var first = new AlertEvent { Kind = AlertEventKind.Raised, At = now, Value = alert.Limit?.Value };
            raised.Add(alert with { Id = id, History = [first] });
            open.Add(raised[^1]);
        }

        var limits = LimitChecks.Of(portfolio);
        return new ReviewedAlerts(
            portfolio with { Alerts = [.. open], AlertsRaised = portfolio.AlertsRaised + raised.Count },
            [.. known.Values.Select(alert => Ended(alert, limits, now)), .. raised]);
    }

    public IEnumerable<Alert> OfLimits(PortfolioState portfolio) =>
        from use in LimitChecks.Of(portfolio)
        where use.State is LimitState.Breached or LimitState.Warning
        select new Alert
        {
            Kind = use.State == LimitState.Breached ? AlertKind.Breach : AlertKind.Warning,
            Message = wording.OfLimit(use, portfolio.Snapshot.Unit),
            Limit = use,
        };

    public IEnumerable<Alert> OfData(PortfolioState portfolio, DateTimeOffset now) =>
        LimitChecks.AgeOf(portfolio, now) is { IsStale: true } age
            ? [new Alert { Kind = AlertKind.StaleData, Message = wording.OfStaleData(age), Data = age }]
            : [];

    public Alert OfFailure(FailedWork failure) =>
        new() { Kind = AlertKind.Failure, Message = wording.OfFailure(failure), Failure = failure };

    /// <summary>What stays the same while an alert's numbers change.</summary>
    private static string TroubleOf(Alert alert) =>
        $"{alert.Kind} {alert.Limit?.Figure} {alert.Failure?.Kind} {alert.Failure?.JobKind}";

    private static Alert Ended(Alert alert, LimitUse[] limits, DateTimeOffset now)
    {
        var present = Array.Find(limits, use => use.Figure == alert.Limit?.Figure);
        var kind = present?.State switch
        {
            LimitState.NotComputed => AlertEventKind.Lapsed,
            LimitState.Breached => AlertEventKind.Escalated,
            _ => AlertEventKind.Cleared,
        };
        return alert with { History = [.. alert.History, new() { Kind = kind, At = now, Value = present?.Value }] };
    }

    private IEnumerable<Alert> OfFailures(PortfolioState portfolio)
    {
        var ofRun = portfolio.LastRun?.Alerts.Where(alert => alert.Kind == AlertKind.Failure) ?? [];
        return portfolio.RefitFailure is { } reason
            ? ofRun.Prepend(OfFailure(new FailedWork { Kind = FailureKind.Refit, Reason = reason }))
            : ofRun;
    }
}
