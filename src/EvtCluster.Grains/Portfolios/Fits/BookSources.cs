using EvtCluster.Contracts;

namespace EvtCluster.Grains.Portfolios;

/// <summary>What a definition's names stood for at one moment.</summary>
/// <param name="Parts">In a roll-up, the books at its leaves; otherwise empty.</param>
/// <param name="Members">In a roll-up, every portfolio below it; otherwise empty.</param>
internal sealed record BookSources(DataSource[] Data, BookPart[] Parts, string[] Members)
{
    /// <summary>The same book on another's versions of its datasets; null if that lacks one of them.</summary>
    public BookSources? On(SnapshotStamp other)
    {
        var versions = other.Sources.ToDictionary(source => source.Dataset);
        return Data.All(source => versions.ContainsKey(source.Dataset))
            ? this with { Data = [.. Data.Select(source => versions[source.Dataset])] }
            : null;
    }
}

/// <summary>A portfolio with positions of its own, as part of a roll-up.</summary>
/// <param name="Child">The roll-up's own child, which is this portfolio or lies above it.</param>
[GenerateSerializer, Immutable, Alias("evt.book-part")]
internal sealed record BookPart(string Child, string Portfolio, PortfolioDefinition Definition);
