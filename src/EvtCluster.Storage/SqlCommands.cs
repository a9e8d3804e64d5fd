using System.Data.Common;

namespace EvtCluster.Storage;

/// <param name="UnlessOneRow">What to throw if the statement changes no row, where that matters.</param>
internal sealed record Statement(string Sql, object[] Values, Func<Exception>? UnlessOneRow = null)
{
    public long Bytes => Values.OfType<byte[]>().Sum(body => (long)body.Length);

    public void Check(int rowsChanged)
    {
        if (UnlessOneRow is not null && rowsChanged != 1)
        {
            throw UnlessOneRow();
        }
    }
}

/// <summary>Commands whose values are always parameters, named <c>@p0</c>, <c>@p1</c> and so on.</summary>
internal static class SqlCommands
{
    // A batch is one round trip, and is kept small enough that no command timeout is near.
    private const int BatchStatements = 500;
    private const int BatchBytes = 8 << 20;

    public static DbCommand Command(this DbConnection connection, string sql, params IEnumerable<object> values)
    {
        var command = connection.CreateCommand();
        command.CommandText = sql;
        Bind(command.Parameters, command.CreateParameter, values);
        return command;
    }

    public static DbCommand Command(this DbTransaction transaction, string sql, params IEnumerable<object> values)
    {
        var command = transaction.Connection!.Command(sql, values);
        command.Transaction = transaction;
        return command;
    }

    /// <returns>The number of rows changed.</returns>
    public static async Task<int> ExecuteAsync(
        this DbTransaction transaction, string sql, params IEnumerable<object> values)
    {
        await using var command = transaction.Command(sql, values);
        return await command.ExecuteNonQueryAsync();
    }

    /// <summary>Runs the statements in order, many to a round trip where the driver can.</summary>
    public static async Task ExecuteAsync(this DbTransaction transaction, IEnumerable<Statement> statements)
    {
        if (transaction.Connection!.CanCreateBatch)
        {
            foreach (var batch in Batches(statements))
            {
                await transaction.Connection.ExecuteAsync(batch, transaction);
            }

            return;
        }

        foreach (var statement in statements)
        {
            statement.Check(await transaction.ExecuteAsync(statement.Sql, statement.Values));
        }
    }

    public static IEnumerable<List<Statement>> Batches(IEnumerable<Statement> statements)
    {
        var (batch, bytes) = (new List<Statement>(), 0L);
        foreach (var statement in statements)
        {
            batch.Add(statement);
            bytes += statement.Bytes;
            if (batch.Count == BatchStatements || bytes >= BatchBytes)
            {
                yield return batch;
                (batch, bytes) = ([], 0);
            }
        }

        if (batch.Count > 0)
        {
            yield return batch;
        }
    }

    /// <summary>Runs the statements in one round trip. Without a transaction, they are one of their own.</summary>
    public static async Task ExecuteAsync(
        this DbConnection connection, List<Statement> statements, DbTransaction? transaction = null)
    {
        await using var batch = connection.CreateBatch();
        batch.Transaction = transaction;
        foreach (var statement in statements)
        {
            var command = batch.CreateBatchCommand();
            command.CommandText = statement.Sql;
            Bind(command.Parameters, command.CreateParameter, statement.Values);
            batch.BatchCommands.Add(command);
        }

        await batch.ExecuteNonQueryAsync();
        foreach (var (statement, command) in statements.Zip(batch.BatchCommands))
        {
            statement.Check(command.RecordsAffected);
        }
    }

    private static void Bind(DbParameterCollection parameters, Func<DbParameter> create, IEnumerable<object> values)
    {
        foreach (var value in values)
        {
            var parameter = create();
            parameter.ParameterName = $"p{parameters.Count}";
            parameter.Value = value;
            parameters.Add(parameter);
        }
    }
}
