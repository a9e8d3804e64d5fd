using System.Diagnostics;
using EvtCluster.Extremes;

namespace EvtCluster.Benchmarks.WholeSystem;

/// <summary>
/// What portfolios' nights cost on PostgreSQL, with one frontend and two workers: a day's prices arrive, each book
/// refits, and its schedule runs the default sweep, a backtest and a calibration.
/// EVT_BOOKS sets another number of books.
/// </summary>
internal static class NightStudy
{
    /// <summary>The first nights also pay for compiling.</summary>
    [Study("system night")]
    public static Task DefaultAsync(TextWriter output) => RunAsync(output, new Firm(BooksOr(30)), nights: 3);

    [Study("system night 1000")]
    public static Task ThousandAsync(TextWriter output) => RunAsync(output, new Firm(BooksOr(1000)), nights: 1);

    /// <returns>Whether every append was acknowledged within a second.</returns>
    [Study("system appends")]
    public static async Task<bool> AppendsAsync(TextWriter output)
    {
        const int Appends = 5;
        var firm = new Firm(BooksOr(50));
        using var cluster = await firm.StartAsync();
        await Firm.AppendAsync(cluster, day: 0);
        while (Count(cluster, "snapshot") == firm.Books)
        {
            await Task.Delay(100);
        }

        output.WriteLine("| Append | Books still to refit | Acknowledged after (ms) |\n|--:|--:|--:|");
        var slowest = TimeSpan.Zero;
        for (var day = 1; day <= Appends; day++)
        {
            var (owed, started) = (OwedRefits(cluster), Stopwatch.GetTimestamp());
            await Firm.AppendAsync(cluster, day);
            var waited = Stopwatch.GetElapsedTime(started);
            slowest = waited > slowest ? waited : slowest;
            output.WriteLine($"| {day} | {owed} | {waited.TotalMilliseconds:F0} |");
        }

        while (OwedRefits(cluster) > 0)
        {
            await Task.Delay(500);
        }

        var refits = (Count(cluster, "snapshot") / firm.Books) - 1;
        output.WriteLine($"\n{firm}: {Appends + 1} appends caused {refits:F2} refits a book.");
        return slowest < TimeSpan.FromSeconds(1);
    }

    private static async Task RunAsync(TextWriter output, Firm firm, int nights)
    {
        using var cluster = await firm.StartAsync();
        await firm.EachAsync(name => cluster.Api.CallAsync(
            "PUT",
            $"schedules/{name}",
            new { portfolio = name, cron = "0 0 29 2 *", backtest = new { }, calibration = new { } }));
        output.WriteLine($"{firm}. CPU, cells, commits and store are for one book.\n");
        output.WriteLine(
            "| Night | Wall clock (s) | Frontend CPU (s) | Worker CPU (s) | Cells | Commits | Store (kB) "
            + "| Peak memory (MB) |\n|--:|--:|--:|--:|--:|--:|--:|---|");
        for (var night = 1; night <= nights; night++)
        {
            var (before, started) = (Spent(cluster), Stopwatch.GetTimestamp());
            await Firm.AppendAsync(cluster, day: night - 1);
            await firm.EachAsync(name => cluster.Api.CallAsync("POST", $"schedules/{name}/run"));
            while (Count(cluster, "run") < night * firm.Books)
            {
                await Task.Delay(1000);
            }

            var each = Spent(cluster).Zip(before, (now, then) => (now - then) / firm.Books).ToArray();
            var memory = cluster.PeakMegabytes;
            output.WriteLine(
                $"| {night} | {Stopwatch.GetElapsedTime(started).TotalSeconds:F0} | {each[0]:F3} | {each[1]:F2} "
                + $"| {each[2]:F0} | {each[3]:F0} | {each[4]:F0} "
                + $"| frontend {memory[0]}, workers {string.Join(", ", memory[1..])} |");
            await AssertNoFailureAsync(cluster);
        }
    }

    private static async Task AssertNoFailureAsync(LocalCluster cluster)
    {
        var failures = (await cluster.Api.ListAsync("alerts"))
            .Where(alert => (string?)alert!["kind"] == "failure")
            .Select(alert => $"{alert!["portfolio"]}: {alert["message"]}").ToArray();
        Assert.True(failures.Length == 0, $"{failures.Length} failure(s):\n{string.Join('\n', failures)}");
    }

    private static int BooksOr(int usual) =>
        Environment.GetEnvironmentVariable("EVT_BOOKS") is { } books ? int.Parse(books, null) : usual;

    private static double[] Spent(LocalCluster cluster) =>
    [
        cluster.FrontendSeconds,
        cluster.WorkerSeconds,
        Count(cluster, "cell"),
        Number(cluster, "SELECT txid_current()"),
        Number(cluster, "SELECT pg_database_size(current_database()) / 1000"),
    ];

    // Progress is read from the store, since asking the frontend would add to its CPU.
    private static double Count(LocalCluster cluster, string kind, string also = "") =>
        Number(cluster, $"SELECT count(*) FROM documents WHERE kind = '{kind}' {also}");

    private static double OwedRefits(LocalCluster cluster) => Count(cluster, "follow-up", "AND tag = 'refit'");

    private static double Number(LocalCluster cluster, string sql) => double.Parse(cluster.Postgres.Query(sql), null);

    /// <summary>Books on the sample prices. Each has its own assets and signs, so that no two share a fit.</summary>
    private sealed record Firm(int Books)
    {
        private const int Positions = 12, Days = 2520;

        private static readonly string[] Assets =
            File.ReadLines(Repository.Sample("dow30-prices.csv")).First().Split(',')[1..];

        public async Task<LocalCluster> StartAsync()
        {
            var cluster = await LocalCluster.StartAsync();
            await Task.WhenAll(cluster.AddWorkerAsync(), cluster.AddWorkerAsync());
            await cluster.Api.CallAsync("PUT", "datasets/dow?values=prices", ApiClient.Prices(..Days));
            await EachAsync(name =>
                cluster.Api.CallAsync("PUT", $"portfolios/{name}", new { dataset = "dow", positions = Draw(name) }));
            return cluster;
        }

        public static async Task AppendAsync(LocalCluster cluster, int day) =>
            await cluster.Api.CallAsync("POST", "datasets/dow/rows", ApiClient.Prices((Days + day)..(Days + day + 1)));

        public Task EachAsync(Func<string, Task> call) => Parallel.ForAsync(
            0, Books, new ParallelOptions { MaxDegreeOfParallelism = 4 }, async (book, _) => await call($"{book}"));

        public override string ToString() => $"{Books} books of {Positions} positions on {Days} days";

        private static Dictionary<string, double> Draw(string name)
        {
            var random = new SeededRandom(int.Parse(name, null));
            return Assets.OrderBy(_ => random.NextNormal()).Take(Positions).ToArray()
                .ToDictionary(asset => asset, _ => Math.Round(1e6 * (0.5 + random.NextNormal())));
        }
    }
}
