using System.Globalization;
using System.Text.Json.Nodes;

namespace EvtCluster.Cluster.Tests;

/// <summary>Real <c>evt serve</c> processes on a real PostgreSQL, against the numbers of one embedded silo.</summary>
public sealed class PostgresClusterTests : IDisposable
{
    // Each of two workers may hold two cells at a mishap, and has by then done more than that.
    private const int MostInHand = 4;
    private const int LeastEach = 4;

    // Cells are quick, and many must be left when the mishap comes.
    private static readonly double[] Deltas = [.. Enumerable.Range(0, 33).Select(step => 100.0 * step)];
    private static readonly Lazy<Task<string>> EmbeddedCells = new(RunEmbeddedAsync);

    private readonly PostgresServer postgres = new();
    private readonly List<EvtProcess> silos = [];

    public enum Mishap
    {
        None,
        WorkerKilled,
        WorkerTerminated,
        CoordinatorKilled,
        DatabaseRestarted,
        EverythingKilled,
    }

    [Theory]
    [InlineData(Mishap.None)]
    [InlineData(Mishap.WorkerKilled)]
    [InlineData(Mishap.WorkerTerminated)]
    [InlineData(Mishap.CoordinatorKilled)]
    [InlineData(Mishap.DatabaseRestarted)]
    [InlineData(Mishap.EverythingKilled)]
    public async Task A_frontend_and_two_workers_finish_with_the_numbers_of_one_embedded_silo(Mishap mishap)
    {
        var expected = await EmbeddedCells.Value;
        // All three start at once on an empty database, and so race to create its schema.
        var api = await StartClusterAsync();
        await api.PutBookAsync("book");
        var id = await api.StartAsync("book", new { levels = new[] { 0.95, 0.99 }, deltas = Deltas });
        await api.UntilAsync("cluster", cluster => CellsDone(cluster).Values.Count(done => done >= LeastEach) == 2);
        var (acknowledged, trained) = (StoredCells(), TrainedCells());
        var doneBefore = CellsDone(await api.GetAsync("cluster"));

        api = await SufferAsync(mishap, api);
        var sweep = await api.EndedAsync(id);

        Assert.Equal(expected, sweep["cells"]!.ToJsonString());
        Assert.True(acknowledged.Count < (int)sweep["total"]!, "The sweep ended before the mishap.");
        Assert.Subset(StoredCells(), acknowledged);
        Assert.Equal((int)sweep["total"]!, StoredCells().Count);
        // The store drops a second result for a cell, so only the workers' own counts can show that none was redone.
        var done = CellsDone(await api.UntilAsync("cluster", _ => true));
        // A count starts again if its worker is activated anew, which can follow the loss of another silo.
        var doneSince = done.Sum(worker => Math.Max(0, worker.Value - doneBefore.GetValueOrDefault(worker.Key)));
        Assert.InRange(doneSince, 0, TrainedCells() - trained + (mishap == Mishap.None ? 2 : MostInHand));
        api.Dispose();
    }

    [Fact]
    public async Task A_sweep_waits_for_a_worker_and_a_backup_restores_it()
    {
        var frontend = Start("frontend");
        using var api = new ApiClient(await frontend.UrlAsync());
        await api.PutBookAsync("book", rows: 600);
        var id = await api.StartAsync("book", Grids.Trained(100, 200));
        Assert.Contains(
            "--role worker", (string?)(await api.GetAsync($"sweeps/{id}"))["waiting"], StringComparison.Ordinal);

        Start("worker");
        var sweep = await api.EndedAsync(id);

        postgres.Tool(
            "pg_dump",
            "--format=custom",
            "--exclude-table-data=silos",
            "--file",
            postgres.File("evt.dump"),
            postgres.Url);
        postgres.Query("CREATE DATABASE restored");
        postgres.Tool("pg_restore", "--dbname", postgres.UrlOf("restored"), postgres.File("evt.dump"));
        using var restored = new ApiClient(await Start("all", postgres.UrlOf("restored")).UrlAsync());
        Assert.Equal(sweep.ToJsonString(), (await restored.GetAsync($"sweeps/{id}")).ToJsonString());
    }

    public void Dispose()
    {
        silos.ForEach(silo => silo.Dispose());
        postgres.Dispose();
    }

    private static Dictionary<string, int> CellsDone(JsonNode cluster) => cluster["silos"]!.AsArray()
        .SelectMany(silo => silo!["workers"]!.AsArray())
        .ToDictionary(worker => (string)worker!["name"]!, worker => (int)worker!["cellsDone"]!);

    private int TrainedCells() => int.Parse(
        postgres.Query(
            "SELECT count(*) FROM documents WHERE kind = 'cell' "
            + "AND convert_from(body, 'UTF8')::json ->> 'worker' IS NOT NULL"),
        CultureInfo.InvariantCulture);

    private static async Task<string> RunEmbeddedAsync()
    {
        using var folder = new ScratchFolder();
        var book = folder.Write(
            "book.csv",
            "asset,exposure\n" + string.Concat(ApiClient.SmallBook.Select(held => $"{held.Key},{(long)held.Value}\n")));
        var report = await Evt.JsonAsync(
            "report", "samples/dow30-prices.csv", "--values", "prices", "--positions", book, "--levels", "0.95,0.99",
            "--deltas",
            string.Join(',', Deltas),
            "--store", folder.File("store.db"), "--out", folder.File("report.html"));
        return report["sweep"]!["cells"]!.ToJsonString();
    }

    private async Task<ApiClient> SufferAsync(Mishap mishap, ApiClient api)
    {
        switch (mishap)
        {
            case Mishap.WorkerKilled:
                silos[1].Kill();
                break;
            case Mishap.WorkerTerminated:
                Assert.Equal(0, await silos[1].SignalAsync("TERM"));
                // Status 3 is active. A silo that leaves cleanly marks itself dead, and no other has had to vote on it.
                Assert.Equal("2", postgres.Query("SELECT count(*) FROM silos WHERE status = 3"));
                Assert.Equal("0", postgres.Query("SELECT count(*) FROM silos WHERE suspicions LIKE '%|%'"));
                break;
            case Mishap.CoordinatorKilled:
                silos[0].Kill();
                return new ApiClient(await Start("frontend").UrlAsync());
            case Mishap.DatabaseRestarted:
                postgres.Crash();
                Assert.Equal(
                    System.Net.HttpStatusCode.ServiceUnavailable, (await api.SendAsync("GET", "/readyz")).StatusCode);
                Assert.True((await api.SendAsync("GET", "/healthz")).IsSuccessStatusCode);
                await Task.Delay(TimeSpan.FromSeconds(2));
                postgres.Start();
                break;
            case Mishap.EverythingKilled:
                silos.ForEach(silo => silo.Kill());
                postgres.Crash();
                postgres.Start();
                return await StartClusterAsync();
        }

        return api;
    }

    private async Task<ApiClient> StartClusterAsync() =>
        new((await Task.WhenAll(Start("frontend").UrlAsync(), Start("worker").UrlAsync(), Start("worker").UrlAsync()))[
            0]);

    private EvtProcess Start(string role, string? store = null)
    {
        silos.Add(EvtProcess.Serve(ApiClient.AdminKey,
            [
                "--store",
                store ?? postgres.Url,
                "--role",
                role,
                .. role == "worker" ? ["--devices", "cpu"] : Array.Empty<string>(),
            ]));
        return silos[^1];
    }

    /// <summary>
    /// A cell's body names its worker and the time that it took, so one that was computed again would differ.
    /// </summary>
    private HashSet<string> StoredCells() =>
        [.. postgres.Query("SELECT name, md5(body) FROM documents WHERE kind = 'cell'")
            .Split('\n', StringSplitOptions.RemoveEmptyEntries)];
}
