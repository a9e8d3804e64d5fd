using System.Data.Common;

namespace EvtCluster.Storage;

/// <summary>Commands whose values are always parameters, named <c>@p0</c>, <c>@p1</c> and so on.</summary>
internal static class SqlCommands
{
    public static DbCommand Command(this DbConnection connection, string sql, params IEnumerable<object> values)
    {
        var command = connection.CreateCommand();
        command.CommandText = sql;
        foreach (var value in values)
        {
            var parameter = command.CreateParameter();
            parameter.ParameterName = $"p{command.Parameters.Count}";
            parameter.Value = value;
            command.Parameters.Add(parameter);
        }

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
}
