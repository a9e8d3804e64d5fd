using EvtCluster.Contracts;
using EvtCluster.Grains.Writes;
using EvtCluster.Storage.Documents;

namespace EvtCluster.Grains.Webhooks;

/// <summary>Something has happened to an alert, which the last step of its history names.</summary>
internal sealed record AlertNotice(string Portfolio, Alert Alert, DateTimeOffset At)
{
    public const string FollowUpKind = "alert-notice";
}

internal static class AlertNotices
{
    /// <summary>Has the webhooks told, if and only if the transaction that changes the alert commits.</summary>
    public static Changes Notify(this Changes changes, string portfolio, Alert alert, DateTimeOffset now) =>
        changes.FollowUp(AlertNotice.FollowUpKind, Names.NewId(), new AlertNotice(portfolio, alert, now));
}
