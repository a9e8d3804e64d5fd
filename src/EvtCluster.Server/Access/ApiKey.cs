using EvtCluster.Grains.Writes;

namespace EvtCluster.Server.Access;

/// <summary>Each role can do all that the one before it can.</summary>
internal enum Role
{
    /// <summary>Reads, and asks questions that store nothing.</summary>
    Viewer,

    /// <summary>Changes datasets, portfolios and schedules, and runs jobs.</summary>
    Analyst,

    /// <summary>Manages keys, and sees the cluster and the record of changes.</summary>
    Admin,
}

/// <summary>
/// Who is calling: a key, or a person with the rights of one. A key's name is never given out twice, so it identifies
/// its holder in the record of changes.
/// </summary>
/// <param name="Portfolios">The only portfolios that the key may touch; null is all.</param>
internal sealed record ApiKey(
    string Name, Role Role, string[]? Portfolios, DateTimeOffset CreatedAt, string CreatedBy, DateTimeOffset? RevokedAt)
{
    public bool Covers(string portfolio) => Portfolios?.Contains(portfolio) ?? true;

    /// <summary>The key as grains know it, for the rules that they check again in a write.</summary>
    public WriteConditions Rights() => new(Name) { Portfolios = Portfolios };
}

internal sealed record KeyRequest
{
    public required string Name { get; init; }

    public required Role Role { get; init; }

    public string[]? Portfolios { get; init; }
}

/// <param name="Secret">Shown here and never again: only its hash is stored.</param>
internal sealed record IssuedKey(ApiKey Key, string Secret);

internal sealed record StoredKey(ApiKey Key, string Hash);
