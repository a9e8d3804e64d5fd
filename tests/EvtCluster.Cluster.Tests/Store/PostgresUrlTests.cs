using EvtCluster.Storage;
using Npgsql;

namespace EvtCluster.Cluster.Tests;

/// <summary>The forms are those of PostgreSQL's manual, under "Connection URIs".</summary>
public sealed class PostgresUrlTests
{
    [Theory]
    [InlineData("postgresql://localhost:5433", "localhost", 5433, null)]
    [InlineData(
        "postgres://other@localhost/otherdb?connect_timeout=10&application_name=myapp", "localhost", 5432, "otherdb")]
    [InlineData("postgresql:///mydb?host=localhost&port=5433", "localhost", 5433, "mydb")]
    [InlineData("postgresql://[::1]:6432/database", "::1", 6432, "database")]
    [InlineData("postgresql:///dbname?host=/var/lib/postgresql", "/var/lib/postgresql", 5432, "dbname")]
    [InlineData("postgresql://%2Fvar%2Flib%2Fpostgresql/dbname", "/var/lib/postgresql", 5432, "dbname")]
    [InlineData(
        "postgresql://host1:123,[::1],host3:456/db?target_session_attrs=any",
        "host1:123,[::1]:5432,host3:456",
        5432,
        "db")]
    [InlineData("postgres://?host=a,b&port=7&dbname=my%20db&target_session_attrs=read-write", "a:7,b:7", 5432, "my db")]
    public void Hosts_ports_and_the_database_are_found_wherever_libpq_takes_them(
        string url, string hosts, int port, string? database)
    {
        var settings = Parse(url);

        Assert.Equal((hosts, port, database), (settings.Host, settings.Port, settings.Database));
        Assert.Equal(hosts.Contains(',') ? "read-write" : null, settings.TargetSessionAttributes);
    }

    [Theory]
    [InlineData("sslmode=require", SslMode.Require)]
    [InlineData("sslmode=require&sslrootcert=ca.crt", SslMode.VerifyCA)]
    [InlineData("sslrootcert=ca.crt&sslmode=verify-full", SslMode.VerifyFull)]
    [InlineData("sslrootcert=system", SslMode.VerifyFull)]
    [InlineData("ssl=true", SslMode.Require)]
    public void The_server_is_verified_whenever_libpq_would_verify_it(string query, SslMode expected) =>
        Assert.Equal(expected, Parse($"postgres://db/evt?{query}").SslMode);

    [Fact]
    public void The_environment_fills_in_what_the_url_leaves_out()
    {
        var variables = new Dictionary<string, string>
        {
            ["PGSSLMODE"] = "require",
            ["PGSSLROOTCERT"] = "ca.crt",
            ["PGPORT"] = "1",
            ["EVT_STORE_POOL_SIZE"] = "25",
        };

        var settings = PostgresUrl.Parse(
            "postgres://evt:p%40ss:w?rd@db:2/evt?channel_binding=require&require_auth=scram-sha-256",
            variables.GetValueOrDefault);

        Assert.Equal((SslMode.VerifyCA, 2, 25), (settings.SslMode, settings.Port, settings.MaxPoolSize));
        Assert.Equal(("p@ss:w?rd", ChannelBinding.Require), (settings.Password, settings.ChannelBinding));
    }

    [Theory]
    [InlineData("mysql://evt:secret@db/evt", "neither")]
    [InlineData("postgres://evt:secret@db:99999/evt", "port")]
    [InlineData("postgres://evt:secret@a,b,c/evt?port=1,2", "3 host(s) and 2 ports")]
    [InlineData("postgres://evt:secret@db/evt?sslcrl=revoked.pem", "'sslcrl'")]
    [InlineData("postgres://evt:secret@a,b/evt?target_session_attrs=standby", "every silo writes")]
    public void A_url_that_cannot_be_honoured_is_refused_without_its_password(string url, string cause)
    {
        var refusal = Assert.Throws<UnusableStoreException>(() => Parse(url));

        Assert.Contains(cause, refusal.Message, StringComparison.Ordinal);
        Assert.DoesNotContain("secret", refusal.Message, StringComparison.Ordinal);
    }

    private static NpgsqlConnectionStringBuilder Parse(string url) => PostgresUrl.Parse(url, _ => null);
}
