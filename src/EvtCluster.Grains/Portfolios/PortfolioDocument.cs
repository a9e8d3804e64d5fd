using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Grains.Audit;
using EvtCluster.Grains.Datasets;
using EvtCluster.Grains.Webhooks;
using EvtCluster.Grains.Writes;
using EvtCluster.Storage.Documents;

namespace EvtCluster.Grains.Portfolios;

/// <summary>
/// One portfolio's stored state. Every write goes through here, and commits with the alerts that it raises or ends.
/// </summary>
internal sealed class PortfolioDocument(DocumentStore store, AlertReview alerts, TimeProvider clock, string name)
    : IDisposable
{
    private const int LongestComment = 1000;
    private const int MostEvents = 100;

    private readonly OwnDocument<PortfolioState> document = new(store, DocumentKinds.Portfolios, name);

    public string Name => name;

    /// <summary>Null where there is no such portfolio.</summary>
    public ValueTask<PortfolioState?> FindAsync() => document.CurrentAsync();

    public async ValueTask<PortfolioState> GetAsync() => Require(await FindAsync());

    public PortfolioState Require(PortfolioState? stored) => stored ?? throw Names.NotFound("portfolio", name);

    /// <param name="update">As that of <see cref="OwnDocument{T}.UpdateAsync"/>.</param>
    public Task UpdateAsync(Func<PortfolioState?, Changes, PortfolioState?> update) =>
        document.UpdateAsync((stored, changes) => update(stored, changes) switch
        {
            null => null,
            var next when ReferenceEquals(next, stored) => stored,
            var next => Reviewed(FollowedByRollUps(stored, next, changes), changes),
        });

    public Task JoinAsync(string rollUp) => document.UpdateAsync((stored, _) =>
        Require(stored).RollUps.Contains(rollUp) ? stored : stored! with { RollUps = [.. stored.RollUps, rollUp] });

    public Task LeaveAsync(string rollUp) => document.UpdateAsync((stored, _) =>
        stored?.RollUps.Contains(rollUp) == true
            ? stored with { RollUps = [.. stored.RollUps.Except([rollUp])] }
            : stored);

    public Task ReviewAlertsAsync() =>
        document.UpdateAsync((stored, changes) => stored is null ? null : Reviewed(stored, changes));

    public async Task<Alert> AcknowledgeAsync(string id, string? comment, WriteConditions conditions)
    {
        if (comment?.Length > LongestComment)
        {
            throw new InputException($"The comment has {comment.Length} characters. Give at most {LongestComment}.");
        }

        Alert acknowledged = null!;
        await document.UpdateAsync((stored, changes) =>
        {
            conditions.RequirePortfolio(name);
            var portfolio = Reviewed(Require(stored), changes);
            var open = Array.Find(portfolio.Alerts, alert => alert.Id == id) ?? throw new RefusalException(
                Refusal.NotFound,
                $"The portfolio '{name}' has no open alert '{id}'. It may have ended: see the list of its alerts.");
            acknowledged = Acknowledged(open, comment, conditions.By);
            Announce(acknowledged, changes.Record(clock, conditions.By, "alert.acknowledge", id, $"portfolio {name}"));
            return portfolio with
            {
                Alerts = [.. portfolio.Alerts.Select(alert => alert == open ? acknowledged : alert)],
            };
        });
        return acknowledged;
    }

    public void Dispose() => document.Dispose();

    private static PortfolioState FollowedByRollUps(PortfolioState? before, PortfolioState after, Changes changes)
    {
        if (before?.Snapshot.Id != after.Snapshot.Id || before.RefitFailure != after.RefitFailure)
        {
            PortfolioRefits.Request(changes, after.RollUps);
        }

        return after;
    }

    private Alert Acknowledged(Alert alert, string? comment, string by)
    {
        if (alert.History.Length >= MostEvents)
        {
            throw new RefusalException(
                Refusal.Conflict,
                $"The alert has been acknowledged {MostEvents - 1} times, and takes no more comments.");
        }

        var step = new AlertEvent
        {
            Kind = AlertEventKind.Acknowledged,
            At = clock.GetUtcNow(),
            By = by,
            Comment = string.IsNullOrWhiteSpace(comment) ? null : comment.Trim(),
            Value = alert.Limit?.Value,
        };
        return alert with { History = [.. alert.History, step] };
    }

    private PortfolioState Reviewed(PortfolioState portfolio, Changes changes)
    {
        var now = clock.GetUtcNow();
        var review = alerts.Of(portfolio, now);
        foreach (var alert in review.Changed)
        {
            Announce(alert, changes);
        }

        if (LimitChecks.StaleFrom(LimitChecks.AgeOf(portfolio, now)) is { } due)
        {
            changes.FollowUpAt(due, DataAgeWatch.Name, name);
        }

        return review.Portfolio;
    }

    private void Announce(Alert alert, Changes changes) =>
        changes.Put(DocumentKinds.Alerts, alert.Id!, alert, owner: name).Notify(name, alert, clock.GetUtcNow());
}
