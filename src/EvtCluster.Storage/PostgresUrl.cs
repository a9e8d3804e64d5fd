using System.Globalization;
using System.Text.RegularExpressions;
using Npgsql;

namespace EvtCluster.Storage;

/// <summary>
/// Reads a URL as libpq does, so that one URL serves evt, psql and pg_dump:
/// <c>postgres://user:password@host:port,host:port/database?name=value</c>. No message repeats it, since it may hold
/// a password.
/// </summary>
internal static partial class PostgresUrl
{
    private const string PoolSizeVariable = "EVT_STORE_POOL_SIZE";
    private const string UsualSocketFolder = "/var/run/postgresql";

    // Npgsql itself reads the variables of the login, the client's certificate and the options.
    private static readonly Dictionary<string, string> Variables = new()
    {
        ["host"] = "PGHOST",
        ["port"] = "PGPORT",
        ["dbname"] = "PGDATABASE",
        ["sslmode"] = "PGSSLMODE",
        ["sslrootcert"] = "PGSSLROOTCERT",
        ["channel_binding"] = "PGCHANNELBINDING",
        ["connect_timeout"] = "PGCONNECT_TIMEOUT",
        ["pool_size"] = PoolSizeVariable,
    };

    /// <param name="environment">Gives a variable's value, or null.</param>
    public static NpgsqlConnectionStringBuilder Parse(string url, Func<string, string?> environment)
    {
        var parameters = ParametersOf(url);
        foreach (var (name, variable) in Variables)
        {
            if (environment(variable) is { Length: > 0 } value)
            {
                parameters.TryAdd(name, value);
            }
        }

        var settings = new NpgsqlConnectionStringBuilder
        {
            ApplicationName = "evt",
            // A cluster has many silos, and a PostgreSQL server allows 100 connections unless told otherwise.
            MaxPoolSize = 10,
            ConnectionIdleLifetime = 30,
            GssEncryptionMode = GssEncryptionMode.Disable,
            // No session holds state, and behind a transaction pooler a reset would reach another client's session.
            NoResetOnClose = true,
            HostRecheckSeconds = 2,
        };
        SetHosts(settings, parameters);
        foreach (var (name, value) in parameters)
        {
            LibpqParameters.Set(settings, name, value);
        }

        LibpqParameters.SetVerification(settings, environment("HOME"));
        return settings;
    }

    public static string WithoutLogin(NpgsqlConnectionStringBuilder settings) => settings.Host switch
    {
        { } hosts when hosts.Contains(',', StringComparison.Ordinal) => $"postgres://{hosts}/{settings.Database}",
        ['/', ..] folder => $"postgres:///{settings.Database}?host={folder}&port={settings.Port}",
        var host => $"postgres://{WithPort(host!, settings.Port)}/{settings.Database}",
    };

    private static OrderedDictionary<string, string> ParametersOf(string url)
    {
        var parts = Url().Match(url);
        var servers = parts.Groups["servers"].Value.Split(',').Select(server => Server().Match(server)).ToList();
        if (!parts.Success || servers.Exists(server => !server.Success))
        {
            throw new UnusableStoreException(
                "`store` is neither a file path nor a URL like postgres://user:password@host:5432/database. "
                + "Percent-encode any special character.");
        }

        OrderedDictionary<string, string> parameters = [];
        foreach (var name in (string[])["user", "password", "dbname"])
        {
            Add(name, parts.Groups[name].Value);
        }

        foreach (var name in (string[])["host", "port"])
        {
            Add(name, string.Join(',', servers.Select(server => server.Groups[name].Value)));
        }

        foreach (var pair in parts.Groups["query"].Value.Split('&', StringSplitOptions.RemoveEmptyEntries))
        {
            var sides = pair.Split('=', 2);
            Add(Uri.UnescapeDataString(sides[0]), sides.ElementAtOrDefault(1) ?? "");
        }

        return parameters;

        void Add(string name, string value)
        {
            if (value.Length > 0)
            {
                parameters[name] = Uri.UnescapeDataString(value);
            }
        }
    }

    private static void SetHosts(NpgsqlConnectionStringBuilder settings, OrderedDictionary<string, string> parameters)
    {
        var (named, addresses) = (Take("host"), Take("hostaddr"));
        var hosts = Array.ConvertAll((addresses ?? named ?? "").Split(','), host => host is "" ? UsualHost() : host);
        var ports = Array.ConvertAll((Take("port") ?? "").Split(','), PortOf);
        if (ports.Length != 1 && ports.Length != hosts.Length)
        {
            throw new UnusableStoreException(
                $"The `store` URL has {hosts.Length} host(s) and {ports.Length} ports. "
                + "Give one port, or one for each.");
        }

        if (hosts is [var only])
        {
            (settings.Host, settings.Port) = (only, ports[0]);
            return;
        }

        settings.Host = string.Join(',', hosts.Select((host, place) => WithPort(host, ports[place % ports.Length])));
        // Every silo writes, so of several hosts it can use only the one that takes writes.
        settings.TargetSessionAttributes = "read-write";

        string? Take(string name) => parameters.Remove(name, out var value) ? value : null;
    }

    private static string UsualHost() => Directory.Exists(UsualSocketFolder) ? UsualSocketFolder : "localhost";

    private static int PortOf(string text)
    {
        if (text.Length == 0)
        {
            return NpgsqlConnection.DefaultPort;
        }

        return ushort.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var port) && port > 0
            ? port
            : throw new UnusableStoreException("The `store` URL has a port that cannot be one. Give 1 to 65535.");
    }

    private static string WithPort(string host, int port) =>
        host.Contains(':', StringComparison.Ordinal) ? $"[{host}]:{port}" : $"{host}:{port}";

    [GeneratedRegex("""
        ^postgres(ql)?://
        ((?<user>[^:@/]*)(:(?<password>[^@/]*))?@)?
        (?<servers>[^/?@]*)
        (/(?<dbname>[^?]*))?
        (\?(?<query>.*))?$
        """, RegexOptions.IgnorePatternWhitespace | RegexOptions.IgnoreCase)]
    private static partial Regex Url();

    [GeneratedRegex(@"^(\[(?<host>[^\]]+)\]|(?<host>[^:\[\]]*))(:(?<port>\d*))?$")]
    private static partial Regex Server();
}
