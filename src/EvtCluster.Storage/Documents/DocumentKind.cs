using System.Data.Common;
using System.Text.Json;

namespace EvtCluster.Storage.Documents;

/// <summary>One kind of stored document. Bytes are kept as they are, and anything else as JSON.</summary>
/// <param name="Name">The name in the store, which never changes.</param>
/// <param name="Index">What a document is listed by.</param>
/// <param name="Format">Raised when a release writes documents that the one before would misread.</param>
public sealed record DocumentKind<T>(string Name, Func<T, DocumentIndex>? Index = null, int Format = 1)
    where T : class
{
    /// <summary>What <see cref="ReadAsync"/> needs a query to select.</summary>
    internal const string Columns = "name, revision, position, format, body";

    /// <summary>A document's kind, name, owner, tag, position, format and body.</summary>
    internal object[] Row(string name, T value, string? owner, JsonSerializerOptions json)
    {
        var index = Index?.Invoke(value) ?? default;
        var position = index.Time is { } time ? FormattableString.Invariant($"{time.UtcTicks:D19}-{name}") : name;
        var body = value as byte[] ?? JsonSerializer.SerializeToUtf8Bytes(value, json);
        return [Name, name, owner ?? index.Owner ?? "", index.Tag ?? "", position, Format, body];
    }

    internal async Task<List<Stored<T>>> ReadAsync(DbCommand query, JsonSerializerOptions json)
    {
        await using var rows = await query.ExecuteReaderAsync();
        List<Stored<T>> found = [];
        while (await rows.ReadAsync())
        {
            var (name, format, body) = (rows.GetString(0), rows.GetInt32(3), rows.GetFieldValue<byte[]>(4));
            if (format > Format)
            {
                throw new UnusableStoreException(
                    $"The stored {Name} '{name}' has format {format}, and this evt reads formats up to {Format}. "
                    + "Upgrade evt.");
            }

            var value = body as T ?? JsonSerializer.Deserialize<T>(body, json)!;
            found.Add(new Stored<T>(name, value, rows.GetInt64(1), rows.GetString(2)));
        }

        return found;
    }
}

/// <summary>Where a document is found in lists.</summary>
/// <param name="Owner">What it belongs to, and is removed with.</param>
/// <param name="Tag">A second thing to select by.</param>
/// <param name="Time">Orders the list; without it, documents are in order of name.</param>
public readonly record struct DocumentIndex(string? Owner = null, string? Tag = null, DateTimeOffset? Time = null);

/// <param name="Revision">Rises by one at each change.</param>
/// <param name="Position">The cursor from which a list continues after this document.</param>
public sealed record Stored<T>(string Name, T Value, long Revision, string Position);

/// <summary>Which documents to list. Null selects everything.</summary>
public sealed record Selection
{
    public IReadOnlyCollection<string>? Names { get; init; }

    public IReadOnlyCollection<string>? Owners { get; init; }

    public string? Tag { get; init; }

    public string? After { get; init; }

    public int? Limit { get; init; }

    public bool NewestFirst { get; init; }
}
