using System.Diagnostics;

namespace EvtCluster.Tests;

/// <summary>A PostgreSQL server of the test's own, on loopback, in a scratch folder.</summary>
internal sealed class PostgresServer : IDisposable
{
    private const string DebianFolder = "/usr/lib/postgresql";

    private readonly string programs = Path.GetDirectoryName(Prerequisite.Program(
        "initdb",
        Directory.Exists(DebianFolder)
            ? Directory.GetDirectories(DebianFolder).Select(version => Path.Combine(version, "bin"))
            : []))!;

    private readonly ScratchFolder folder = new();

    public PostgresServer()
    {
        GiveToServer(folder.Root);
        Tool("initdb", "--pgdata", Data, "--username", "evt", "--auth", "trust", "--no-sync");
        Start();
    }

    /// <summary>A synchronous standby: the primary acknowledges no commit that this does not have.</summary>
    public PostgresServer(PostgresServer primary)
    {
        GiveToServer(folder.Root);
        Tool("pg_basebackup", "--pgdata", Data, "-R", "--checkpoint=fast", "--no-sync", "--dbname", primary.Url);
        Start();
        primary.Query("ALTER SYSTEM SET synchronous_standby_names = '*'");
        primary.Query("SELECT pg_reload_conf()");
    }

    public int Port { get; } = EvtProcess.FreePort();

    public string SocketFolder => folder.Root;

    public string Url => UrlOf("postgres");

    private string Data => folder.File("data");

    public string UrlOf(string database) => $"postgres://evt@127.0.0.1:{Port}/{database}";

    public string File(string name) => folder.File(name);

    public void Start() => Tool(
        "pg_ctl", "start", "--wait", "--pgdata", Data, "--log", folder.File("log"), "-o",
        $"-p {Port} -h 127.0.0.1 -k {folder.Root}");

    /// <summary>Stops as a crash would: connections are cut, and the next start recovers from the log.</summary>
    public void Crash() => Tool("pg_ctl", "stop", "--wait", "--pgdata", Data, "--mode", "immediate");

    public void Promote() => Tool("pg_ctl", "promote", "--wait", "--pgdata", Data);

    /// <summary>Runs one of PostgreSQL's programs. Its server refuses to run as root.</summary>
    public string Tool(string name, params string[] arguments) => Environment.IsPrivilegedProcess
        ? Run("runuser", ["-u", "postgres", "--", Path.Combine(programs, name), .. arguments])
        : Run(Path.Combine(programs, name), arguments);

    public string Query(string sql, string database = "postgres") =>
        Tool("psql", "--no-psqlrc", "--tuples-only", "--no-align", "--command", sql, UrlOf(database)).Trim();

    public void UseTls(string certificate, string key)
    {
        GiveToServer(key);
        Run("chmod", "600", key);
        string[] settings = ["ssl = on", $"ssl_cert_file = '{certificate}'", $"ssl_key_file = '{key}'"];
        System.IO.File.AppendAllLines(Path.Combine(Data, "postgresql.conf"), settings);
        Tool("pg_ctl", "restart", "--wait", "--pgdata", Data, "--log", folder.File("log"));
    }

    public void Dispose()
    {
        if (System.IO.File.Exists(Path.Combine(Data, "postmaster.pid")))
        {
            Crash();
        }

        folder.Dispose();
    }

    private void GiveToServer(string path)
    {
        if (Environment.IsPrivilegedProcess)
        {
            Run("chown", "postgres", path);
        }
    }

    private string Run(string program, params string[] arguments)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = folder.Root,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        using var process = Process.Start(start)!;
        var output = process.StandardOutput.ReadToEnd();
        var error = process.StandardError.ReadToEnd();
        process.WaitForExit();
        Assert.True(process.ExitCode == 0, $"{program} {string.Join(' ', arguments)}: {output}{error}");
        return output;
    }
}
