using System.Collections.Concurrent;
using System.Diagnostics;
using EvtCluster.Contracts;
using EvtCluster.Grains;
using EvtCluster.Grains.Jobs;
using EvtCluster.Grains.Portfolios;
using EvtCluster.Server.Hosting;
using EvtCluster.Storage;
using EvtCluster.Storage.Documents;
using Microsoft.Extensions.DependencyInjection;

namespace EvtCluster.Benchmarks.WholeSystem;

/// <summary>
/// How many cells a second can be lent, delivered and stored when computing them costs nothing. A frontend and a
/// worker silo run in this process, so that their plans can be replaced, and talk to each other over TCP.
/// </summary>
internal static class EmptyCellStudy
{
    private const int Target = 1000;

    // Real cells take too long to be lent several at a time, so the rows without batches are the ones to size by.
    private static readonly Load[] Loads =
    [
        new(Slots: 2, Batches: true, Jobs: 1, CellsEach: 20_000),
        new(Slots: 2, Batches: false, Jobs: 1, CellsEach: 3000),
        new(Slots: 64, Batches: false, Jobs: 1, CellsEach: 5000),
        new(Slots: 64, Batches: false, Jobs: 100, CellsEach: 50),
    ];

    [Study("system empty-cells")]
    public static async Task<bool> RunAsync(TextWriter output)
    {
        using var postgres = new PostgresServer();
        output.WriteLine("| Slots | Cells a lease | Jobs | Cells | A second | Silos' CPU a cell (ms) | Second key |");
        output.WriteLine("|--:|---|--:|--:|--:|--:|--:|");
        // This one compiles the code.
        await MeasureAsync(postgres, Loads[1], TextWriter.Null);
        List<double> rates = [];
        foreach (var load in Loads)
        {
            rates.Add(await MeasureAsync(postgres, load, output));
        }

        output.WriteLine(
            "\nEach cell was computed once and stored once. The last column is the share of the cells that went to a "
            + "second key with a single job, while both keys had work. Its half of the slots does fewer cells "
            + "where the other half commits for many jobs at once.");
        return rates[0] >= Target;
    }

    private static async Task<double> MeasureAsync(PostgresServer postgres, Load load, TextWriter output)
    {
        var name = $"run{Names.NewId()}";
        postgres.Query($"CREATE DATABASE {name}");
        await using var database = await Database.OpenAsync(
            postgres.UrlOf(name), StoreUse.Service, _ => { }, CancellationToken.None);
        var computed = new ConcurrentQueue<string>();
        var settings = new ClusterSettings { SiloName = "frontend", Role = SiloRole.Frontend };
        settings = load.Batches ? settings : settings with { LeaseSlice = TimeSpan.Zero };
        await using var frontend = await StartAsync(settings);
        using var first = new ApiClient(new Uri(frontend.Urls[0]));
        using var second = new ApiClient(new Uri(frontend.Urls[0]), await first.KeyAsync("second", "analyst"));
        await first.PutBookAsync("many", rows: 600);
        await first.PutBookAsync("one", rows: 600);
        await second.StartAsync("one", Books.Grid(load.CellsEach * load.Jobs, 1));
        for (var job = 0; job < load.Jobs; job++)
        {
            await first.StartAsync("many", Books.Grid(load.CellsEach, 1));
        }

        string[] slots = [.. Enumerable.Repeat("cpu", load.Slots)];
        await using var worker = await StartAsync(
            settings with { SiloName = "worker", Role = SiloRole.Worker, Devices = slots });
        var (started, cpu, early) = (Stopwatch.GetTimestamp(), Environment.CpuUsage.TotalTime, computed.Count);
        var cells = 2 * load.Jobs * load.CellsEach;
        await Eventually.TrueAsync(() => computed.Count >= cells);
        await first.UntilAsync("cluster", cluster => cluster["queue"]!.AsArray().Count == 0);
        var rate = (cells - early) / Stopwatch.GetElapsedTime(started).TotalSeconds;
        var cost = (Environment.CpuUsage.TotalTime - cpu).TotalMilliseconds / (cells - early);
        var stored = await frontend.Services.GetRequiredService<DocumentStore>().ListAsync(DocumentKinds.Cells, new());
        Assert.Equal((cells, cells), (computed.Count, stored.Count));
        var share = computed.Take(cells / 2).Average(portfolio => portfolio == "one" ? 1.0 : 0);
        output.WriteLine(
            $"| {load.Slots} | {(load.Batches ? $"Up to {CellBoard.LargestLease}" : "1")} | {load.Jobs + 1} "
            + $"| {cells:N0} | {rate:N0} | {cost:F2} | {share:P0} |");
        return rate;

        Task<Service> StartAsync(ClusterSettings silo) => Service.StartAsync(
            new ServiceOptions { Urls = ["http://127.0.0.1:0"], Cluster = silo, AdminKey = ApiClient.AdminKey },
            database,
            services => services.AddSingleton(computed).AddSingleton<JobPlans, EmptyPlans>(),
            CancellationToken.None);
    }

    /// <param name="Jobs">Of the first key. The second has as many cells, in one job.</param>
    private sealed record Load(int Slots, bool Batches, int Jobs, int CellsEach);

    private sealed class EmptyPlans(DocumentStore store, Snapshots snapshots, ConcurrentQueue<string> computed)
        : JobPlans(store, snapshots)
    {
        public override Task<JobPlan> MakeAsync(Job job) => Task.FromResult<JobPlan>(new EmptyPlan(job, computed));
    }

    private sealed class EmptyPlan(Job job, ConcurrentQueue<string> computed) : JobPlan
    {
        public override int Count => job.Grid!.Deltas!.Length;

        public override string Describe(int index) => "empty";

        public override CellResult Compute(int index, CellTools tools)
        {
            computed.Enqueue(job.Portfolio);
            return new CellResult(index, NamedJson.Of("empty", index));
        }
    }
}
