using System.Text;

namespace EvtCluster.Storage.Documents;

/// <summary>
/// Everything that grains keep. A grain's state, its line in a list and the record of who changed it are one
/// transaction.
/// </summary>
public sealed class DocumentStore(Database database)
{
    private const string Select = "SELECT name, revision, position, format, body FROM documents WHERE kind = @p0";

    public async Task<Stored<T>?> FindAsync<T>(DocumentKind<T> kind, string name)
        where T : class =>
            (await QueryAsync(kind, $"{Select} AND name = @p1", [kind.Name, name]).ConfigureAwait(false))
                .SingleOrDefault();

    public Task<List<Stored<T>>> ListAsync<T>(DocumentKind<T> kind, Selection selection)
        where T : class
    {
        if (selection.Owners is { Count: 0 })
        {
            return Task.FromResult(new List<Stored<T>>());
        }

        List<object> values = [kind.Name];
        var sql = new StringBuilder(Select);
        if (selection.Owners is { } owners)
        {
            sql.Append(" AND owner IN (").AppendJoin(", ", owners.Select(Parameter)).Append(')');
        }

        if (selection.Tag is { } tag)
        {
            sql.Append(" AND tag = ").Append(Parameter(tag));
        }

        if (selection.After is { } after)
        {
            sql.Append(selection.NewestFirst ? " AND position < " : " AND position > ").Append(Parameter(after));
        }

        sql.Append(selection.NewestFirst ? " ORDER BY position DESC" : " ORDER BY position");
        if (selection.Limit is { } limit)
        {
            sql.Append(" LIMIT ").Append(Parameter(limit));
        }

        return QueryAsync(kind, sql.ToString(), values);

        string Parameter(object value)
        {
            values.Add(value);
            return $"@p{values.Count - 1}";
        }
    }

    /// <summary>Returns once the changes are durable.</summary>
    public Task CommitAsync(Changes changes) => database.WriteAsync(changes.ApplyAsync);

    /// <summary>Throws unless the database answers.</summary>
    public Task PingAsync() => database.ReadAsync(async connection =>
    {
        await using var command = connection.Command("SELECT 1");
        return await command.ExecuteScalarAsync();
    });

    private Task<List<Stored<T>>> QueryAsync<T>(DocumentKind<T> kind, string sql, List<object> values)
        where T : class => database.ReadAsync(async connection =>
        {
            await using var command = connection.Command(sql, values);
            await using var rows = await command.ExecuteReaderAsync();
            List<Stored<T>> found = [];
            while (await rows.ReadAsync())
            {
                var name = rows.GetString(0);
                var value = kind.Decode(name, rows.GetInt32(3), rows.GetFieldValue<byte[]>(4));
                found.Add(new Stored<T>(name, value, rows.GetInt64(1), rows.GetString(2)));
            }

            return found;
        });
}
