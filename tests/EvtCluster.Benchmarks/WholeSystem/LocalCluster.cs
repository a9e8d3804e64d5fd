using System.Diagnostics;

namespace EvtCluster.Benchmarks.WholeSystem;

/// <summary>A frontend and its worker silos, as real processes on a PostgreSQL of their own.</summary>
internal sealed class LocalCluster : IDisposable
{
    private readonly List<EvtProcess> silos = [];

    private LocalCluster()
    {
    }

    public PostgresServer Postgres { get; } = new();

    public ApiClient Api { get; private set; } = null!;

    public double FrontendSeconds => CpuSeconds(silos[0]);

    public double WorkerSeconds => silos.Skip(1).Sum(CpuSeconds);

    public long FrontendMegabytes => Process.GetProcessById(silos[0].Id).WorkingSet64 >> 20;

    /// <summary>The most memory that each silo has held, the frontend's first.</summary>
    public long[] PeakMegabytes => [.. silos.Select(silo => Process.GetProcessById(silo.Id).PeakWorkingSet64 >> 20)];

    public static async Task<LocalCluster> StartAsync()
    {
        var cluster = new LocalCluster();
        cluster.Api = new ApiClient(await cluster.Serve("--role", "frontend", "--rate-limit", "0").UrlAsync());
        return cluster;
    }

    public Task AddWorkerAsync() => Serve("--role", "worker", "--devices", "cpu").UrlAsync();

    /// <summary>
    /// From the sweep's creation to its end by the cluster's own clock, and the part of that which workers spent
    /// computing.
    /// </summary>
    public async Task<(double Seconds, double Computing)> SweepAsync(string portfolio, object grid)
    {
        var id = await Api.StartAsync(portfolio, grid);
        var status = await Api.GetAsync($"jobs/{id}/status");
        while (status["endedAt"] is null)
        {
            await Task.Delay(500);
            status = await Api.GetAsync($"jobs/{id}/status");
        }

        Assert.Equal("completed", (string?)status["state"]);
        var computing = Postgres.Query(
            $"SELECT sum((convert_from(body, 'UTF8')::json ->> 'seconds')::float) FROM documents WHERE kind = "
            + $"'cell' AND owner = '{id}'");
        return (
            ((DateTimeOffset)status["endedAt"]! - (DateTimeOffset)status["createdAt"]!).TotalSeconds,
            double.Parse(computing, null));
    }

    public void Dispose()
    {
        Api.Dispose();
        silos.ForEach(silo => silo.Dispose());
        Postgres.Dispose();
    }

    private static double CpuSeconds(EvtProcess silo) =>
        Process.GetProcessById(silo.Id).TotalProcessorTime.TotalSeconds;

    private EvtProcess Serve(params string[] arguments)
    {
        silos.Add(EvtProcess.Serve(ApiClient.AdminKey, ["--store", Postgres.Url, .. arguments]));
        return silos[^1];
    }
}
