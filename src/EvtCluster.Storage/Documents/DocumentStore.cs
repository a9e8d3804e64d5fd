using System.Data.Common;
using System.Text;
using System.Text.Json;

namespace EvtCluster.Storage.Documents;

/// <summary>
/// Everything that grains keep. A grain's state, its line in a list, the record of who changed it and the work that
/// must follow are one transaction.
/// </summary>
/// <param name="json">The dialect in which documents are written.</param>
public sealed class DocumentStore(Database database, JsonSerializerOptions json)
{
    private const int PageSize = 200;

    /// <summary>Raised after each commit made through this object.</summary>
    public event Action<Changes>? Committed;

    public async Task<Stored<T>?> FindAsync<T>(DocumentKind<T> kind, string name)
        where T : class =>
        (await QueryAsync(kind, " AND name = @p1", [kind.Name, name]).ConfigureAwait(false)).SingleOrDefault();

    public Task<List<Stored<T>>> ListAsync<T>(DocumentKind<T> kind, Selection selection)
        where T : class
    {
        if (selection is { Owners.Count: 0 } or { Names.Count: 0 })
        {
            return Task.FromResult(new List<Stored<T>>());
        }

        List<object> values = [kind.Name];
        var sql = new StringBuilder();
        OneOf("name", selection.Names);
        OneOf("owner", selection.Owners);
        Clause(" AND tag = ", selection.Tag);
        Clause(selection.NewestFirst ? " AND position < " : " AND position > ", selection.After);
        // Named documents are found by their key, which SQLite would forsake for the index that gives the order.
        sql.Append(selection.Names is null ? " ORDER BY position" : " ORDER BY position || ''");
        sql.Append(selection.NewestFirst ? " DESC" : "");
        Clause(" LIMIT ", selection.Limit);
        return QueryAsync(kind, sql.ToString(), values);

        void OneOf(string column, IEnumerable<string>? wanted)
        {
            if (wanted is not null)
            {
                sql.Append(" AND ").Append(column).Append(" IN (").AppendJoin(", ", wanted.Select(Parameter))
                    .Append(')');
            }
        }

        void Clause(string text, object? value)
        {
            if (value is not null)
            {
                sql.Append(text).Append(Parameter(value));
            }
        }

        string Parameter(object value)
        {
            values.Add(value);
            return $"@p{values.Count - 1}";
        }
    }

    /// <summary>Every selected document, read a page at a time.</summary>
    public async IAsyncEnumerable<Stored<T>> ScanAsync<T>(DocumentKind<T> kind, Selection? selection = null)
        where T : class
    {
        var next = (selection ?? new Selection()) with { Limit = selection?.Limit ?? PageSize };
        while (await ListAsync(kind, next) is [.., var last] page)
        {
            foreach (var document in page)
            {
                yield return document;
            }

            next = next with { After = last.Position };
        }
    }

    /// <summary>Returns once the changes are durable.</summary>
    /// <exception cref="StoreUnavailableException">The changes may or may not have been made.</exception>
    public async Task CommitAsync(Changes changes)
    {
        var statements = changes.Statements(json);
        await (changes.AreUnconditional ? database.WriteAsync(statements) : database.WriteAsync(CheckAndWriteAsync))
            .ConfigureAwait(false);
        Committed?.Invoke(changes);

        async Task CheckAndWriteAsync(DbTransaction transaction)
        {
            await changes.CheckAsync(new DocumentReader(transaction, database.RowLocks, json));
            await transaction.ExecuteAsync(statements);
        }
    }

    /// <exception cref="StoreUnavailableException">The database does not answer, or has no room.</exception>
    public Task PingAsync() => database.PingAsync();

    private Task<List<Stored<T>>> QueryAsync<T>(DocumentKind<T> kind, string clauses, List<object> values)
        where T : class => database.ReadAsync(async connection =>
        {
            var sql = $"SELECT {DocumentKind<T>.Columns} FROM documents WHERE kind = @p0{clauses}";
            await using var query = connection.Command(sql, values);
            return await kind.ReadAsync(query, json);
        });
}
