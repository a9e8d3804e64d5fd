using System.Diagnostics;
using System.IO.Compression;
using System.Net;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;
using EvtCluster.Extremes;
using EvtCluster.Storage;
using EvtCluster.Storage.Documents;

namespace EvtCluster.Benchmarks.WholeSystem;

/// <summary>The store at its limits: tables that are too large or only just fit, and many small writes.</summary>
internal static class StoreStudies
{
    private const int Assets = 5_000;

    [Study("store refusal")]
    public static async Task<bool> RefusalAsync(TextWriter output)
    {
        using var folder = new ScratchFolder();
        output.WriteLine("| 130 million values | Gzipped (MB) | At once | Answered in (s) | CPU (s) | Peak (MB) |");
        output.WriteLine("|---|--:|--:|--:|--:|--:|");
        var held = true;
        foreach (var assets in new[] { Assets, 13, 1 })
        {
            var line = string.Join(',', Enumerable.Repeat('1', assets)) + "\n";
            var lines = Encoding.ASCII.GetBytes(string.Concat(Enumerable.Repeat(line, 1000)));
            var file = Gzipped([Header(assets), .. Enumerable.Repeat(lines, 130_000 / assets)]);
            foreach (var atOnce in new[] { 1, 2 })
            {
                using var service = EvtProcess.Serve(ApiClient.AdminKey, "--store", folder.File($"{assets}{atOnce}"));
                using var api = new ApiClient(await service.UrlAsync());
                using var process = Process.GetProcessById(service.Id);
                var (idle, watch) = (process.TotalProcessorTime, Stopwatch.StartNew());
                await Task.WhenAll(Enumerable.Range(0, atOnce).Select(copy => api.AssertRefusedAsync(
                    HttpStatusCode.BadRequest, "limit of 120,000,000", "PUT", $"datasets/d{copy}?values=pnl", file)));
                var (seconds, peak) = (watch.Elapsed.TotalSeconds, PeakMegabytes(service));
                output.WriteLine(
                    $"| {assets:N0} column(s) | {file.Length / 1e6:F1} | {atOnce} | {seconds:F1} | "
                    + $"{(process.TotalProcessorTime - idle).TotalSeconds:F1} | {peak} |");
                held &= seconds <= 10 && peak < 700;
            }
        }

        return held;
    }

    /// <summary>5,000 assets over 15,000 days are 600 MB of values. Takes minutes, and 3 GB of disk.</summary>
    [Study("store backup")]
    public static async Task<bool> BackupAsync(TextWriter output)
    {
        const int Days = 15_000;
        using var postgres = new PostgresServer();
        var watch = Stopwatch.StartNew();
        output.WriteLine("| Step | Time (s) | Result |");
        output.WriteLine("|---|--:|---|");
        using (var service = EvtProcess.Serve(ApiClient.AdminKey, "--store", postgres.Url, "--role", "frontend"))
        {
            using var api = Patient(await service.UrlAsync());
            var file = Gzipped(Table(0, Days));
            Step("Make the file", $"{file.Length / 1e6:F0} MB gzipped");
            await api.CallAsync("PUT", "datasets/large?values=pnl", file);
            var stored = ChunkBytes();
            Step("Upload", $"{stored / 1e6:F0} MB of chunks; the service peaked at {PeakMegabytes(service)} MB");
            await api.CallAsync("POST", "datasets/large/rows", Gzipped(Table(Days, 1)));
            Step("Append a day", $"{(ChunkBytes() - stored) / 1e3:F0} kB more");
        }

        var dump = postgres.File("evt.dump");
        postgres.Tool(
            "pg_dump", "--format=custom", "--compress=1", "--exclude-table-data=silos", "--file", dump, postgres.Url);
        Step("Dump", $"{new FileInfo(dump).Length / 1e6:F0} MB");
        postgres.Query("CREATE DATABASE restored");
        postgres.Tool("pg_restore", "--dbname", postgres.UrlOf("restored"), dump);
        Step("Restore", "");

        using var restored = EvtProcess.Serve(ApiClient.AdminKey, "--store", postgres.UrlOf("restored"));
        using var reader = Patient(await restored.UrlAsync());
        var readBack = await SHA256.HashDataAsync(await reader.Http.GetStreamAsync("datasets/large/versions/2"));
        using var sent = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        foreach (var line in Table(0, Days + 1))
        {
            sent.AppendData(line);
        }

        var isSame = readBack.SequenceEqual(sent.GetHashAndReset());
        Step("Download", $"SHA-256 {(isSame ? "equals" : "differs from")} that of the text that was sent");
        return isSame;

        long ChunkBytes() =>
            long.Parse(postgres.Query("SELECT sum(length(body)) FROM documents WHERE kind = 'chunk'"), null);

        void Step(string name, string result)
        {
            output.WriteLine($"| {name} | {watch.Elapsed.TotalSeconds:F1} | {result} |");
            watch.Restart();
        }
    }

    /// <summary>What the store alone allows the cells of jobs, with no silo in the way.</summary>
    [Study("store commits")]
    public static async Task CommitsAsync(TextWriter output)
    {
        const int Documents = 2_000;
        var kind = new DocumentKind<JsonNode>("cell");
        JsonNode cell = new JsonObject { ["result"] = new string('0', 600) };
        using var postgres = new PostgresServer();
        await using var database = await Database.OpenAsync(postgres.Url, StoreUse.Service, output.WriteLine, default);
        var store = new DocumentStore(database, EvtJson.Options);
        await WriteAsync("warm-up", size: 10, writers: 1);
        output.WriteLine("| Documents in a commit | Writers | Documents a second | The silo's CPU for one (µs) |");
        output.WriteLine("|--:|--:|--:|--:|");
        foreach (var (size, writers) in new[] { (1, 1), (1, 8), (10, 1), (100, 1) })
        {
            var (before, watch) = (Environment.CpuUsage.TotalTime, Stopwatch.StartNew());
            await WriteAsync($"{size} by {writers}", size, writers);
            output.WriteLine(
                $"| {size} | {writers} | {Documents / watch.Elapsed.TotalSeconds:N0} | "
                + $"{(Environment.CpuUsage.TotalTime - before).TotalMicroseconds / Documents:N0} |");
        }

        Task WriteAsync(string job, int size, int writers) => Parallel.ForEachAsync(
            Enumerable.Range(0, Documents).Select(index => ($"{job}/{index}", cell)).Chunk(size),
            new ParallelOptions { MaxDegreeOfParallelism = writers },
            async (cells, _) => await store.CommitAsync(new Changes().AddEach(kind, cells, job)));
    }

    [Study("store freeze")]
    public static async Task FreezeAsync(TextWriter output)
    {
        using var postgres = new PostgresServer();
        using var living = EvtProcess.Serve(ApiClient.AdminKey, "--store", postgres.Url, "--role", "frontend");
        using var frozen = EvtProcess.Serve(ApiClient.AdminKey, "--store", postgres.Url, "--role", "frontend");
        using var api = new ApiClient(await living.UrlAsync());
        using var other = new ApiClient(await frozen.UrlAsync());
        string[] paths = [.. Enumerable.Range(0, 16).Select(number => $"datasets/d{number}")];
        foreach (var path in paths)
        {
            await other.CallAsync("PUT", $"{path}?values=prices", ApiClient.Prices(..5));
        }

        await Process.Start("sh", ["-c", $"kill -s STOP {frozen.Id}"]).WaitForExitAsync();
        var watch = Stopwatch.StartNew();
        await Task.WhenAll(paths.Select(path => api.UntilAsync(path, _ => true)));
        output.WriteLine($"With one of two frontends frozen, all answered after {watch.Elapsed.TotalSeconds:F1} s.");
    }

    private static ApiClient Patient(Uri url) => new(url) { Http = { Timeout = TimeSpan.FromMinutes(30) } };

    private static long PeakMegabytes(EvtProcess service) => Process.GetProcessById(service.Id).PeakWorkingSet64 >> 20;

    private static byte[] Header(int assets, string before = "") => Encoding.ASCII.GetBytes(
        $"{before}{string.Join(',', Enumerable.Range(1, assets).Select(asset => $"A{asset}"))}\n");

    /// <summary>Random digits, in the very text that a download gives.</summary>
    private static IEnumerable<byte[]> Table(int firstDay, int days)
    {
        yield return Header(Assets, "date,");
        for (var day = firstDay; day < firstDay + days; day++)
        {
            var random = new Random(day);
            var line = new StringBuilder($"{new DateOnly(1980, 1, 1).AddDays(day):O}");
            for (var asset = 0; asset < Assets; asset++)
            {
                line.Append(',').Append(random.Next(-9, 10));
            }

            yield return Encoding.ASCII.GetBytes(line.Append('\n').ToString());
        }
    }

    private static byte[] Gzipped(IEnumerable<byte[]> lines)
    {
        using var packed = new MemoryStream();
        using (var gzip = new BufferedStream(new GZipStream(packed, CompressionLevel.Fastest), 1 << 20))
        {
            foreach (var line in lines)
            {
                gzip.Write(line);
            }
        }

        return packed.ToArray();
    }
}
