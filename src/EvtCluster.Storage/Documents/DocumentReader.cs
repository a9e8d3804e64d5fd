using System.Data.Common;
using System.Text.Json;

namespace EvtCluster.Storage.Documents;

/// <summary>Reads documents inside a write's transaction, and keeps others from changing them until it ends.</summary>
internal sealed class DocumentReader(DbTransaction transaction, RowLocks locks, JsonSerializerOptions json)
{
    private const string OneDocument = "FROM documents WHERE kind = @p0 AND name = @p1";

    public async Task<bool> HoldAsync<T>(DocumentKind<T> kind, string name)
        where T : class
    {
        await using var command = transaction.Command(
            $"SELECT 1 {OneDocument} {locks.AgainstRemoval}", kind.Name, name);
        return await command.ExecuteScalarAsync() is not null;
    }

    public async Task<Stored<T>?> FindAndHoldAsync<T>(DocumentKind<T> kind, string name)
        where T : class
    {
        var sql = $"SELECT {DocumentKind<T>.Columns} {OneDocument} {locks.AgainstChange}";
        await using var command = transaction.Command(sql, kind.Name, name);
        return (await kind.ReadAsync(command, json)).SingleOrDefault();
    }
}

/// <summary>The clauses by which a query locks the rows that it reads.</summary>
internal sealed record RowLocks(string AgainstRemoval, string AgainstChange);
