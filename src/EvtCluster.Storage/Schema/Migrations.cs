using System.Data.Common;
using System.Globalization;

namespace EvtCluster.Storage.Schema;

/// <summary>Brings a database to this release's schema by running the numbered scripts that it has not had.</summary>
internal static class Migrations
{
    /// <summary>Runs inside the caller's transaction, which must exclude other migrating processes.</summary>
    /// <param name="beforeUpgrade">
    /// Runs if an earlier release made the store, and may throw to leave it as it is.
    /// </param>
    public static async Task ApplyAsync(
        DbTransaction transaction,
        string dialect,
        IEnumerable<KeyValuePair<string, string>> orleansQueries,
        Func<Task>? beforeUpgrade = null)
    {
        await transaction.ExecuteAsync("CREATE TABLE IF NOT EXISTS evt_schema (version integer PRIMARY KEY)");
        await using var read = transaction.Command("SELECT coalesce(max(version), 0) FROM evt_schema");
        var applied = Convert.ToInt32(await read.ExecuteScalarAsync(), CultureInfo.InvariantCulture);
        var scripts = Scripts(dialect);
        if (applied > scripts.Length)
        {
            throw new UnusableStoreException(
                $"The store has schema version {applied}, and this evt knows versions up to {scripts.Length}. "
                + "Upgrade evt, or give another `store`.");
        }

        if (applied > 0 && applied < scripts.Length && beforeUpgrade is not null)
        {
            await beforeUpgrade();
        }

        for (var version = applied + 1; version <= scripts.Length; version++)
        {
            using var script = new StreamReader(
                typeof(Migrations).Assembly.GetManifestResourceStream(scripts[version - 1])!);
            await transaction.ExecuteAsync(await script.ReadToEndAsync());
            await transaction.ExecuteAsync("INSERT INTO evt_schema VALUES (@p0)", version);
        }

        foreach (var (key, text) in orleansQueries)
        {
            await transaction.ExecuteAsync(
                "INSERT INTO OrleansQuery VALUES (@p0, @p1) ON CONFLICT (QueryKey) DO UPDATE SET "
                + "QueryText = excluded.QueryText", key,
                text);
        }
    }

    private static string[] Scripts(string dialect) =>
        [.. typeof(Migrations).Assembly.GetManifestResourceNames()
            .Where(name => name.Contains($".{dialect}.", StringComparison.Ordinal))
            .Order(StringComparer.Ordinal)];
}
