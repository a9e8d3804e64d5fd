using System.Text.Json;
using EvtCluster.Extremes;

namespace EvtCluster.Storage.Documents;

/// <summary>One kind of stored document. Bytes are kept as they are, and anything else as JSON.</summary>
/// <param name="Name">The name in the store, which never changes.</param>
/// <param name="Index">What a document is listed by.</param>
/// <param name="Format">Raised when a release writes documents that the one before would misread.</param>
public sealed record DocumentKind<T>(string Name, Func<T, DocumentIndex>? Index = null, int Format = 1)
    where T : class
{
    internal static byte[] Encode(T value) =>
        value as byte[] ?? JsonSerializer.SerializeToUtf8Bytes(value, EvtJson.Options);

    internal T Decode(string name, int format, byte[] body) => format <= Format
        ? body as T ?? JsonSerializer.Deserialize<T>(body, EvtJson.Options)!
        : throw new InputException(
            $"The stored {Name} '{name}' has format {format}, and this evt reads formats up to {Format}. Upgrade evt.");
}

/// <summary>Where a document is found in lists.</summary>
/// <param name="Owner">What it belongs to, and is removed with.</param>
/// <param name="Tag">A second thing to select by.</param>
/// <param name="Time">Orders the list; without it, documents are in order of name.</param>
public readonly record struct DocumentIndex(string? Owner = null, string? Tag = null, DateTimeOffset? Time = null);

/// <param name="Revision">Rises by one at each change, from 1.</param>
/// <param name="Position">The cursor from which a list continues after this document.</param>
public sealed record Stored<T>(string Name, T Value, long Revision, string Position);

/// <summary>Which documents to list. Null selects everything.</summary>
public sealed record Selection
{
    public IReadOnlyCollection<string>? Owners { get; init; }

    public string? Tag { get; init; }

    public string? After { get; init; }

    public int? Limit { get; init; }

    public bool NewestFirst { get; init; }
}
