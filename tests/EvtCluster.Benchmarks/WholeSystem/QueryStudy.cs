using System.Diagnostics;

namespace EvtCluster.Benchmarks.WholeSystem;

/// <summary>Risk queries under wrk, spread over many portfolios, on an idle cluster and during a sweep.</summary>
internal static class QueryStudy
{
    private const int Portfolios = 1000;
    private const string StoredRisk = "/api/v1/portfolios/p%d/risk?levels=0.99";

    // The count in the path walks through the portfolios. A line of figures is printed at the end.
    private const string Script = """
        local path, count, step = "", 0, 0
        function init(args) path, count = args[1], tonumber(args[2]) end
        function request() step = step + 1; return wrk.format(nil, path:format(step % count, step)) end
        function done(summary, latency)
          local errors = summary.errors
          print(1e6 * summary.requests / summary.duration, latency:percentile(50) / 1000, latency:percentile(99) / 1000,
            errors.status + errors.timeout + errors.connect + errors.read)
        end
        """;

    public static async Task RunAsync(TextWriter output)
    {
        using var folder = new ScratchFolder();
        using var cluster = await LocalCluster.StartAsync();
        var (api, script) = (cluster.Api, folder.Write("walk.lua", Script));
        await api.PutBookAsync("book", Books.Sample());
        await Parallel.ForAsync(0, Portfolios, async (index, _) =>
        {
            await api.CallAsync(
                "PUT",
                $"portfolios/p{index}",
                new { dataset = "book", positions = Books.Sample(1 + (index / 1000.0)) });
            await api.GetAsync($"portfolios/p{index}/risk?levels=0.99");
        });

        await LoadAsync("/healthz", connections: 16);
        await LoadAsync(StoredRisk, connections: 16);
        output.WriteLine(
            "| Request | Workers | Connections | A second | Median (ms) | p99 (ms) |\n|---|---|--:|--:|--:|--:|");
        await WriteAsync("idle");
        // The new levels have pushed the stored answers out.
        await LoadAsync(StoredRisk, connections: 16);
        await Task.WhenAll(cluster.AddWorkerAsync(), cluster.AddWorkerAsync());
        var sweep = await api.StartAsync("book", Books.Grid(5000, 100_000));
        await api.UntilAsync($"jobs/{sweep}/status", status => (int)status["finished"]! > 50);
        await WriteAsync("busy");
        Assert.Equal("running", (string?)(await api.GetAsync($"jobs/{sweep}/status"))["state"]);
        output.WriteLine($"\nThe frontend holds {Portfolios:N0} portfolios in {cluster.FrontendMegabytes:N0} MB.");

        async Task WriteAsync(string workers)
        {
            (string Title, string Path, int Connections)[] loads =
            [
                ("`/healthz`", "/healthz", 16),
                ("Stored risk", StoredRisk, 16),
                ("Risk at a new level", $"{StoredRisk}{workers[0] % 10}%06d", 2),
            ];
            foreach (var (title, path, connections) in loads)
            {
                var figures = await LoadAsync(path, connections);
                output.WriteLine(
                    $"| {title} | {workers} | {connections} | {figures[0]:N0} | {figures[1]:F1} | {figures[2]:F1} |");
            }
        }

        async Task<double[]> LoadAsync(string path, int connections)
        {
            string[] arguments =
            [
                "--threads=1", $"--connections={connections}", "--duration=10s", $"--script={script}",
                $"--header=Authorization: Bearer {ApiClient.AdminKey}",
                $"{api.Http.BaseAddress}",
                "--",
                path,
                $"{Portfolios}",
            ];
            using var wrk = Process.Start(
                new ProcessStartInfo(Prerequisite.Program("wrk"), arguments) { RedirectStandardOutput = true })!;
            var lines = (await wrk.StandardOutput.ReadToEndAsync()).Trim().Split('\n');
            double[] figures = [.. lines[^1].Split('\t').Select(cell => double.Parse(cell, null))];
            Assert.True(figures[3] == 0, $"{figures[3]} requests for {path} failed.");
            return figures;
        }
    }
}
