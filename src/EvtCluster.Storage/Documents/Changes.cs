using System.Data.Common;

namespace EvtCluster.Storage.Documents;

/// <summary>Writes that are committed together or not at all.</summary>
public sealed class Changes
{
    private const string Insert = """
        INSERT INTO documents (kind, name, owner, tag, position, format, body, revision)
        VALUES (@p0, @p1, @p2, @p3, @p4, @p5, @p6, 1) ON CONFLICT (kind, name) DO NOTHING
        """;

    private const string Update = """
        UPDATE documents SET owner = @p2, tag = @p3, position = @p4, format = @p5, body = @p6, revision = revision + 1
        WHERE kind = @p0 AND name = @p1 AND revision = @p7
        """;

    private readonly List<Func<DbTransaction, Task>> steps = [];

    /// <summary>
    /// Adds a document unless one of that name is there, so that repeating the write changes nothing.
    /// </summary>
    public Changes Add<T>(DocumentKind<T> kind, string name, T value, string? owner = null)
        where T : class => Then(transaction => transaction.ExecuteAsync(Insert, Row(kind, name, value, owner)));

    /// <summary>Replaces the document at <paramref name="revision"/>, 0 standing for none.</summary>
    /// <remarks>The commit throws <see cref="StaleRevisionException"/> if it has changed since.</remarks>
    public Changes Replace<T>(DocumentKind<T> kind, string name, T value, long revision)
        where T : class => Then(async transaction =>
        {
            var row = Row(kind, name, value, owner: null);
            if (await (revision == 0
                ? transaction.ExecuteAsync(Insert, row)
                : transaction.ExecuteAsync(Update, [.. row, revision])) != 1)
            {
                throw new StaleRevisionException($"The {kind.Name} '{name}' was changed by someone else.");
            }
        });

    public Changes Remove<T>(DocumentKind<T> kind, string name)
        where T : class =>
            Then(transaction =>
                transaction.ExecuteAsync("DELETE FROM documents WHERE kind = @p0 AND name = @p1", kind.Name, name));

    public Changes RemoveOwned<T>(DocumentKind<T> kind, string owner)
        where T : class =>
            Then(transaction =>
                transaction.ExecuteAsync("DELETE FROM documents WHERE kind = @p0 AND owner = @p1", kind.Name, owner));

    internal async Task ApplyAsync(DbTransaction transaction)
    {
        foreach (var step in steps)
        {
            await step(transaction);
        }
    }

    private static object[] Row<T>(DocumentKind<T> kind, string name, T value, string? owner)
        where T : class
    {
        var index = kind.Index?.Invoke(value) ?? default;
        var position = index.Time is { } time ? FormattableString.Invariant($"{time.UtcTicks:D19}-{name}") : name;
        return
        [
            kind.Name,
            name,
            owner ?? index.Owner ?? "",
            index.Tag ?? "",
            position,
            kind.Format,
            DocumentKind<T>.Encode(value),
        ];
    }

    private Changes Then(Func<DbTransaction, Task> step)
    {
        steps.Add(step);
        return this;
    }
}

/// <summary>A document was changed between its reading and its replacement. Nothing was written.</summary>
public sealed class StaleRevisionException(string message) : Exception(message);
