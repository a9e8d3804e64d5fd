using EvtCluster.Storage.Documents;

namespace EvtCluster.Grains.Audit;

/// <summary>Who changed what, and when.</summary>
/// <param name="Action">Such as <c>portfolio.change</c>.</param>
/// <param name="Subject">The name or id of what was changed.</param>
internal sealed record ChangeRecord(DateTimeOffset At, string By, string Action, string Subject, string? Detail)
{
    /// <summary>The values before and after.</summary>
    public FieldChange[] Changes { get; init; } = [];

    /// <summary>How many more values changed than are listed.</summary>
    public int Unlisted { get; init; }
}

internal static class ChangeRecords
{
    private const int MostListed = 500;

    /// <summary>Adds the record to the change's own transaction, so that neither exists without the other.</summary>
    /// <param name="before">The old state, or null for something new. Only what differs is recorded.</param>
    /// <param name="after">The new state, or null for something deleted.</param>
    public static Changes Record(
        this Changes changes,
        TimeProvider clock,
        string by,
        string action,
        string subject,
        string? detail = null,
        object? before = null,
        object? after = null)
    {
        var changed = FieldChange.Between(before, after);
        var record = new ChangeRecord(clock.GetUtcNow(), by, action, subject, detail)
        {
            // A book's thousands of lines must not crowd out a limit.
            Changes = [.. FewestFirst(changed).Take(MostListed)],
            Unlisted = Math.Max(0, changed.Count - MostListed),
        };
        return changes.Add(DocumentKinds.ChangeRecords, Names.NewId(), record);
    }

    private static IEnumerable<FieldChange> FewestFirst(List<FieldChange> changed) => changed
        .GroupBy(change => change.Field.Split('.', 2)[0])
        .OrderBy(part => part.Count())
        .SelectMany(part => part);
}
