using System.Text.Json;

namespace EvtCluster.Storage.Documents;

/// <summary>Writes that are committed together or not at all, with what must hold for them to be.</summary>
public sealed class Changes
{
    private const string Insert = """
        INSERT INTO documents (kind, name, owner, tag, position, format, body, revision)
        VALUES (@p0, @p1, @p2, @p3, @p4, @p5, @p6, @p7) ON CONFLICT (kind, name) DO
        """;

    private const string Contents = "owner = @p2, tag = @p3, position = @p4, format = @p5, body = @p6";
    private const string OneDocument = "kind = @p0 AND name = @p1";
    private const string InsertNew = $"{Insert} NOTHING";
    private const string Upsert = $"{Insert} UPDATE SET {Contents}, revision = documents.revision + 1";
    private const string Delete = $"DELETE FROM documents WHERE {OneDocument}";

    private const string Update =
        $"UPDATE documents SET {Contents}, revision = revision + 1 WHERE {OneDocument} AND revision = @p7";

    private readonly List<Func<DocumentReader, Task>> requirements = [];
    private readonly List<Func<JsonSerializerOptions, IEnumerable<Statement>>> writes = [];
    private readonly HashSet<string> kindsPut = [];
    private bool checksRevisions;

    /// <summary>Nothing that the database answers can keep these changes from being committed.</summary>
    internal bool AreUnconditional => requirements.Count == 0 && !checksRevisions;

    /// <summary>Adds a document unless one of that name is there, so that repeating it changes nothing.</summary>
    public Changes Add<T>(DocumentKind<T> kind, string name, T value, string? owner = null)
        where T : class => AddEach(kind, [(name, value)], owner);

    /// <summary>As <see cref="Add"/>. The sequence is read during the commit, and is never in memory whole.</summary>
    public Changes AddEach<T>(DocumentKind<T> kind, IEnumerable<(string Name, T Value)> documents, string? owner = null)
        where T : class
    {
        writes.Add(json => documents.Select(
            document => new Statement(InsertNew, [.. kind.Row(document.Name, document.Value, owner, json), 1L])));
        return this;
    }

    /// <summary>Adds a document, or overwrites the one of that name.</summary>
    public Changes Put<T>(DocumentKind<T> kind, string name, T value, string? owner = null)
        where T : class
    {
        kindsPut.Add(kind.Name);
        // Revisions start at random, so that one that was read before a removal does not match after it.
        var first = Random.Shared.NextInt64(1, long.MaxValue / 2);
        return Then(json => new Statement(Upsert, [.. kind.Row(name, value, owner, json), first]));
    }

    /// <summary>Replaces the document at <paramref name="revision"/>, 0 standing for none.</summary>
    /// <remarks>The commit throws <see cref="StaleRevisionException"/> if it has changed since.</remarks>
    public Changes Replace<T>(DocumentKind<T> kind, string name, T value, long revision)
        where T : class => ThenIfCurrent(json => new Statement(
            revision == 0 ? InsertNew : Update,
            [.. kind.Row(name, value, owner: null, json), Math.Max(revision, 1)],
            () => Stale(kind.Name, name)));

    public Changes Remove<T>(DocumentKind<T> kind, string name)
        where T : class => Then(_ => new Statement(Delete, [kind.Name, name]));

    /// <remarks>The commit throws <see cref="StaleRevisionException"/> if it has changed since.</remarks>
    public Changes Remove<T>(DocumentKind<T> kind, string name, long revision)
        where T : class => ThenIfCurrent(
            _ => new Statement(
                $"{Delete} AND revision = @p2", [kind.Name, name, revision], () => Stale(kind.Name, name)));

    public Changes RemoveOwned<T>(DocumentKind<T> kind, string owner)
        where T : class =>
        Then(_ => new Statement("DELETE FROM documents WHERE kind = @p0 AND owner = @p1", [kind.Name, owner]));

    /// <summary>Commits only if another document exists, which nobody can then remove until the commit.</summary>
    public Changes RequireExists<T>(DocumentKind<T> kind, string name, Func<Exception> refusal)
        where T : class
    {
        requirements.Add(async reader =>
        {
            if (!await reader.HoldAsync(kind, name))
            {
                throw refusal();
            }
        });
        return this;
    }

    /// <summary>Commits only if another document passes a check. Nobody can then change it until the commit.</summary>
    /// <param name="check">
    /// Throws to refuse. It is given null where there is no such document, and may run twice.
    /// </param>
    public Changes Require<T>(DocumentKind<T> kind, string name, Action<Stored<T>?> check)
        where T : class
    {
        requirements.Add(async reader => check(await reader.FindAndHoldAsync(kind, name)));
        return this;
    }

    /// <summary>Whether <see cref="Put"/> was given a document of this kind.</summary>
    public bool Puts<T>(DocumentKind<T> kind)
        where T : class => kindsPut.Contains(kind.Name);

    /// <summary>Makes the latest write the first.</summary>
    internal Changes WithLastFirst()
    {
        writes.Insert(0, writes[^1]);
        writes.RemoveAt(writes.Count - 1);
        return this;
    }

    internal async Task CheckAsync(DocumentReader reader)
    {
        foreach (var requirement in requirements)
        {
            await requirement(reader);
        }
    }

    internal IEnumerable<Statement> Statements(JsonSerializerOptions json) => writes.SelectMany(write => write(json));

    private static StaleRevisionException Stale(string kind, string name) =>
        new($"The {kind} '{name}' was changed by someone else.");

    private Changes ThenIfCurrent(Func<JsonSerializerOptions, Statement> write)
    {
        checksRevisions = true;
        return Then(write);
    }

    private Changes Then(Func<JsonSerializerOptions, Statement> write)
    {
        writes.Add(json => [write(json)]);
        return this;
    }
}

/// <summary>A document was changed between its reading and its replacement. Nothing was written.</summary>
public sealed class StaleRevisionException(string message) : Exception(message);
