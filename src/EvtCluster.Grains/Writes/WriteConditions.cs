using EvtCluster.Contracts;

namespace EvtCluster.Grains.Writes;

/// <summary>
/// Who makes a write, and what they took to be true. A grain checks these inside the update that it commits, since
/// whatever was checked before a slow request or a fit may have changed.
/// </summary>
/// <param name="By">The name under which the change is recorded.</param>
[GenerateSerializer, Immutable, Alias("evt.write-conditions")]
internal sealed record WriteConditions([property: Id(0)] string By)
{
    /// <summary>Stands in <see cref="IfMatch"/> for any revision at all.</summary>
    public const string AnyRevision = "*";

    /// <summary>The only portfolios that the caller may touch; null is all.</summary>
    [Id(1)]
    public string[]? Portfolios { get; init; }

    /// <summary>The revisions on which the caller means to build; null accepts whatever is there, or nothing.</summary>
    [Id(2)]
    public string[]? IfMatch { get; init; }

    /// <summary>The caller means to make something new, and never to replace what has the name.</summary>
    [Id(3)]
    public bool MustBeNew { get; init; }

    /// <summary>The same caller, for a write to something other than what they saw.</summary>
    public WriteConditions CallerOnly() => this with { IfMatch = null, MustBeNew = false };

    public bool Covers(string portfolio) => Portfolios?.Contains(portfolio) ?? true;

    public void RequirePortfolio(string portfolio) => RequireRight(Covers(portfolio));

    public void RequireRight(bool isAllowed)
    {
        if (!isAllowed)
        {
            throw new RefusalException(
                Refusal.Forbidden,
                $"The key '{By}' is limited to the portfolios {string.Join(", ", Portfolios ?? [])}, and this is "
                + "outside them. Ask an administrator for another key.");
        }
    }

    /// <param name="what">Such as "dataset".</param>
    /// <param name="revision">The stored one, or null where nothing has the name.</param>
    public void RequireRevision(string what, string name, string? revision)
    {
        if (MustBeNew && revision is not null)
        {
            throw new RefusalException(
                Refusal.Outdated, $"The name '{name}' is taken by another {what}. Choose another.");
        }

        if (IfMatch is not null && (revision is null || !IfMatch.Any(seen => seen == revision || seen == AnyRevision)))
        {
            var since = revision is null ? "does not exist any more" : "has changed since you read it";
            throw new RefusalException(
                Refusal.Outdated,
                $"The {what} '{name}' {since}, so nothing was saved. Read it again, and then repeat your change.");
        }
    }
}

/// <summary>
/// What tells one state of a dataset, portfolio or schedule from every other, and is its ETag. It is random, so that it
/// never comes back, even when a name is deleted and used again.
/// </summary>
internal static class Revisions
{
    /// <summary>That of whatever release 0.1.0 stored, until it is next changed.</summary>
    public const string Original = "0";

    public static string New() => Names.NewId();
}
