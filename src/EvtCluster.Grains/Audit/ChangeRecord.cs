using EvtCluster.Storage.Documents;

namespace EvtCluster.Grains.Audit;

/// <summary>Who changed what, and when.</summary>
/// <param name="Action">Such as <c>portfolio.change</c>.</param>
/// <param name="Subject">The name or id of what was changed.</param>
internal sealed record ChangeRecord(DateTimeOffset At, string By, string Action, string Subject, string? Detail);

internal static class ChangeRecords
{
    /// <summary>Adds the record to the change's own transaction, so that neither exists without the other.</summary>
    public static Changes Record(
        this Changes changes, TimeProvider clock, string by, string action, string subject, string? detail = null) =>
        changes.Add(
            DocumentKinds.ChangeRecords,
            Names.NewId(),
            new ChangeRecord(clock.GetUtcNow(), by, action, subject, detail));
}
