using System.Globalization;
using Npgsql;

namespace EvtCluster.Storage;

/// <summary>Gives each of libpq's connection parameters the meaning that it has there.</summary>
internal static class LibpqParameters
{
    private const int LongestTimeout = 1024;
    private const string SystemAuthorities = "system";

    private static readonly Dictionary<string, string> NpgsqlNames = new()
    {
        ["user"] = "Username",
        ["dbname"] = "Database",
        ["sslrootcert"] = "Root Certificate",
        ["sslcert"] = "SSL Certificate",
        ["sslkey"] = "SSL Key",
        ["sslpassword"] = "SSL Password",
        ["sslnegotiation"] = "SSL Negotiation",
        ["channel_binding"] = "Channel Binding",
        ["gssencmode"] = "GSS Encryption Mode",
        ["krbsrvname"] = "Kerberos Service Name",
        ["application_name"] = "Application Name",
        ["keepalives_idle"] = "TCP Keepalive Time",
        ["keepalives_interval"] = "TCP Keepalive Interval",
        ["pool_size"] = "Maximum Pool Size",
    };

    /// <summary>Npgsql takes them only with these capitals.</summary>
    private static readonly string[] AuthenticationMethods = ["Password", "MD5", "GSS", "SSPI", "ScramSHA256", "None"];

    /// <summary>Those that guard nothing, and that Npgsql has no use for.</summary>
    private static readonly string[] Ignored =
    [
        "client_encoding", "fallback_application_name", "keepalives_count", "load_balance_hosts", "sslcompression",
        "sslsni", "tcp_user_timeout",
    ];

    public static void Set(NpgsqlConnectionStringBuilder settings, string name, string value)
    {
        try
        {
            if (!Ignored.Contains(name))
            {
                Apply(settings, name, value);
            }
        }
        catch (Exception fault) when (fault is ArgumentException or FormatException or OverflowException)
        {
            throw new UnusableStoreException(
                $"The `store` URL's parameter '{name}' is unknown, has a wrong value or cannot be honoured. "
                + "See docs/store.md for those taken.");
        }
    }

    /// <summary>
    /// Under <c>sslmode=require</c> libpq verifies the authority if it has one, and Npgsql would not.
    /// </summary>
    public static void SetVerification(NpgsqlConnectionStringBuilder settings, string? home)
    {
        if (settings.RootCertificate == SystemAuthorities)
        {
            // A public authority signs for anyone, so its word is worth nothing without the host's name.
            (settings.RootCertificate, settings.SslMode) = (null, SslMode.VerifyFull);
        }

        var hasUsualFile = home is not null && File.Exists(Path.Combine(home, ".postgresql", "root.crt"));
        if (settings.SslMode == SslMode.Require && (settings.RootCertificate is not null || hasUsualFile))
        {
            settings.SslMode = SslMode.VerifyCA;
        }
    }

    private static void Apply(NpgsqlConnectionStringBuilder settings, string name, string value)
    {
        switch (name, value)
        {
            case ("target_session_attrs", "any" or "read-write" or "primary"):
                break;
            case ("target_session_attrs", "read-only" or "standby" or "prefer-standby"):
                throw new UnusableStoreException(
                    $"The `store` URL asks for a {value} server, and every silo writes. "
                    + "Give target_session_attrs=read-write.");
            case ("ssl", "true") or ("requiressl", "1"):
                settings.SslMode = SslMode.Require;
                break;
            case ("sslmode", _):
                settings["SSL Mode"] = value.Replace("-", "", StringComparison.Ordinal);
                break;
            case ("require_auth", _):
                settings.RequireAuth = AuthenticationMethods.Aggregate(
                    value.Replace("-", "", StringComparison.Ordinal),
                    (methods, method) => methods.Replace(method, method, StringComparison.OrdinalIgnoreCase));
                break;
            case ("keepalives", "0" or "1"):
                settings.TcpKeepAlive = value == "1";
                break;
            case ("connect_timeout", _):
                settings.Timeout = Math.Clamp(int.Parse(value, CultureInfo.InvariantCulture), 0, LongestTimeout);
                break;
            default:
                settings[NpgsqlNames.GetValueOrDefault(name, name)] = value;
                break;
        }
    }
}
