using System.Text.Json.Serialization;
using EvtCluster.Contracts;

namespace EvtCluster.Grains.Datasets;

/// <summary>
/// Which chunks make up each table that has been stored under one name. Versions share the blocks of rows that they
/// have in common, so that a new one costs what it changes.
/// </summary>
/// <param name="Latest">
/// Counts the tables ever stored under the name, which version numbers do not after a deletion.
/// </param>
internal sealed record TableHistory(int Latest, StoredTable[] Tables, RowBlock[] Blocks)
{
    public const string DeletedTag = "deleted";

    public static TableHistory Empty { get; } = new(0, [], []);

    [JsonIgnore]
    public bool HoldsDeleted => Tables.Any(table => table.IsDeleted);

    [JsonIgnore]
    public IEnumerable<string> Chunks =>
        Tables.Select(table => table.Heading).Concat(Blocks.Select(block => block.Chunk));

    public StoredTable? Find(DatasetVersion version) =>
        Array.FindLast(Tables, table => table.Version == VersionKey.Of(version));

    /// <summary>In the order of their rows.</summary>
    public RowBlock[] BlocksAt(int sequence) =>
        [.. Blocks.Where(block => block.IsIn(sequence)).OrderBy(block => block.Start)];

    /// <param name="blocks">All of the new table's: those of the latest that it keeps, and its own.</param>
    public TableHistory With(DatasetVersion version, string heading, IReadOnlyCollection<RowBlock> blocks)
    {
        var (sequence, kept) = (Latest + 1, blocks.ToHashSet());
        var earlier = Blocks.Select(block =>
            kept.Contains(block) ? block : block with { Until = block.Until ?? sequence });
        return new(
            sequence,
            [.. Tables, new StoredTable(sequence, VersionKey.Of(version), heading)],
            [.. earlier, .. blocks.Where(block => block.From == sequence)]);
    }

    public TableHistory AfterDeletion() =>
        this with { Tables = Array.ConvertAll(Tables, table => table with { IsDeleted = true }) };

    /// <summary>Without the other tables, and the blocks that only they had.</summary>
    public TableHistory Keeping(Predicate<StoredTable> isKept)
    {
        var kept = Array.FindAll(Tables, isKept);
        return this with
        {
            Tables = kept,
            Blocks = [.. Blocks.Where(block => kept.Any(table => block.IsIn(table.Sequence)))],
        };
    }
}

/// <summary>A version as fits name it. The number alone is used again when a deleted dataset's name is.</summary>
[GenerateSerializer, Immutable, Alias("evt.version-key")]
internal sealed record VersionKey([property: Id(0)] int Number, [property: Id(1)] string Hash)
{
    public static VersionKey Of(DatasetVersion version) => new(version.Number, version.Hash);
}

/// <param name="Heading">The chunk that holds all of the table but its rows.</param>
/// <param name="IsDeleted">Its dataset was deleted.</param>
internal sealed record StoredTable(int Sequence, VersionKey Version, string Heading, bool IsDeleted = false);

/// <summary>
/// Rows that stand at one place in the tables from <paramref name="From"/> to before <paramref name="Until"/>.
/// </summary>
internal sealed record RowBlock(string Chunk, int Start, int Rows, int From, int? Until = null)
{
    public bool IsIn(int sequence) => sequence >= From && sequence < (Until ?? int.MaxValue);
}
