using EvtCluster.Extremes;
using Npgsql;

namespace EvtCluster.Storage;

/// <summary>
/// Reads <c>postgres://user:password@host:port/database?sslmode=require</c>. No message repeats the URL, which may hold
/// a password.
/// </summary>
internal static class PostgresUrl
{
    public static NpgsqlConnectionStringBuilder Parse(string url)
    {
        if (!Uri.TryCreate(url, UriKind.Absolute, out var uri) || uri.Scheme is not ("postgres" or "postgresql")
            || uri.Host.Length == 0)
        {
            throw new InputException(
                "--store is neither a file path nor a URL like postgres://user:password@host:5432/database. "
                + "Percent-encode any special character.");
        }

        var login = uri.UserInfo.Split(':', 2).Select(Uri.UnescapeDataString).ToArray();
        var settings = new NpgsqlConnectionStringBuilder
        {
            Host = uri.IdnHost,
            Port = uri.Port > 0 ? uri.Port : NpgsqlConnection.DefaultPort,
            Database = Uri.UnescapeDataString(uri.AbsolutePath.TrimStart('/')),
            Username = login[0].Length > 0 ? login[0] : null,
            Password = login.ElementAtOrDefault(1),
            ApplicationName = "evt",
            // A cluster has many silos, and a PostgreSQL server allows 100 connections unless told otherwise.
            MaxPoolSize = 10,
            ConnectionIdleLifetime = 30,
            GssEncryptionMode = GssEncryptionMode.Disable,
        };
        foreach (var pair in uri.Query.TrimStart('?').Split('&', StringSplitOptions.RemoveEmptyEntries))
        {
            var parts = pair.Split('=', 2).Select(Uri.UnescapeDataString).ToArray();
            Set(settings, parts[0], parts.ElementAtOrDefault(1) ?? "");
        }

        return settings;
    }

    private static void Set(NpgsqlConnectionStringBuilder settings, string name, string value)
    {
        try
        {
            settings[NpgsqlName(name)] = name == "sslmode" ? value.Replace("-", "", StringComparison.Ordinal) : value;
        }
        catch (ArgumentException)
        {
            throw new InputException(
                $"The --store URL's parameter '{name}' is unknown or has a wrong value. "
                + "See the operations manual for those taken.");
        }
    }

    private static string NpgsqlName(string libpqName) => libpqName switch
    {
        "user" => "Username",
        "sslrootcert" => "Root Certificate",
        "sslcert" => "SSL Certificate",
        "sslkey" => "SSL Key",
        "connect_timeout" => "Timeout",
        "application_name" => "Application Name",
        "pool_size" => "Maximum Pool Size",
        _ => libpqName,
    };
}
