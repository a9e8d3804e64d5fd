namespace EvtCluster.Benchmarks.WholeSystem;

/// <summary>Whole <c>evt</c> processes, by the wall clock. Each report starts on an empty store.</summary>
internal static class CommandStudies
{
    private const string Header = "| Command | Data | Time (s) | CPU (s) | Peak memory (MB) |\n|---|---|--:|--:|--:|";

    private static readonly string[] Sample =
        ["samples/dow30-prices.csv", "--values", "prices", "--positions", "samples/dow30-book.csv"];

    public static async Task RunAsync(TextWriter output)
    {
        output.WriteLine(Header);
        await WriteAsync("risk", "The sample", runs: 21, _ => Sample);
        await WriteAsync("risk --json", "The sample", runs: 21, _ => Sample);
        await WriteAsync("backtest --model garch-pot --threshold-quantile 0.9", "The sample", runs: 5, _ => Sample);
        await WriteAsync("inspect", "500 assets, 10,000 days", runs: 1, folder => Books.Simulated(folder, 500, 10_000));
        await WriteAsync(
            "inspect", "500 assets, 100,000 days", runs: 1, folder => Books.Simulated(folder, 500, 100_000));

        async Task WriteAsync(string command, string data, int runs, Func<ScratchFolder, string[]> arguments)
        {
            List<TimedRun> measured = [];
            while (measured.Count < runs)
            {
                using var folder = new ScratchFolder();
                measured.Add(await TimedRun.OfAsync(TimedRun.Present, [.. command.Split(' '), .. arguments(folder)]));
            }

            Write(output, command, data, TimedRun.Median(measured));
        }
    }

    /// <summary>The two releases by turns. It fails if this one takes over 1.3 times as long.</summary>
    [Study("report sample")]
    public static async Task<bool> SampleReportAsync(TextWriter output)
    {
        var (present, previous) = (new List<TimedRun>(), new List<TimedRun>());
        while (present.Count < 5)
        {
            previous.Add(await ReportAsync(TimedRun.Previous, _ => Sample));
            present.Add(await ReportAsync(TimedRun.Present, _ => Sample));
        }

        var (now, before) = (TimedRun.Median(present), TimedRun.Median(previous));
        output.WriteLine(Header);
        Write(output, "report", "The sample, earlier release", before);
        Write(output, "report", "The sample", now);
        output.WriteLine($"\nIt takes {now.Seconds / before.Seconds:F2} times as long.");
        return now.Seconds <= 1.3 * before.Seconds;
    }

    /// <summary>
    /// It fails if 500 positions take over 4 times as long as 12 or 500 MB, or 2,000 over 3 minutes or 2 GB.
    /// </summary>
    [Study("report sizes")]
    public static async Task<bool> LargeReportsAsync(TextWriter output)
    {
        output.WriteLine(Header);
        // The machine's speed drifts, so the two that are compared run by turns.
        var (smalls, larges) = (new List<TimedRun>(), new List<TimedRun>());
        while (larges.Count < 5)
        {
            smalls.Add(await RunAsync(TimedRun.Present, 12));
            larges.Add(await RunAsync(TimedRun.Present, 500));
        }

        var (small, large) = (TimedRun.Median(smalls), TimedRun.Median(larges));
        var largest = await RunAsync(TimedRun.Present, 2000);
        WriteRow("12 positions", small);
        WriteRow("500 positions", large);
        WriteRow("2,000 positions", largest);
        WriteRow("12 positions, earlier release", await RunAsync(TimedRun.Previous, 12));
        WriteRow("500 positions, earlier release", await RunAsync(TimedRun.Previous, 500));
        output.WriteLine($"\n500 positions take {large.Seconds / small.Seconds:F2} times as long as 12.");
        return large.Seconds <= 4 * small.Seconds
            && large.Megabytes < 500
            && largest is { Seconds: <= 180, Megabytes: <= 2048 };

        static Task<TimedRun> RunAsync(string executable, int positions) =>
            ReportAsync(executable, folder => Books.Simulated(folder, positions, 2500));

        void WriteRow(string book, TimedRun run) => Write(output, "report", $"2,500 days, {book}", run);
    }

    private static async Task<TimedRun> ReportAsync(string executable, Func<ScratchFolder, string[]> data)
    {
        using var folder = new ScratchFolder();
        return await TimedRun.OfAsync(
            executable,
            ["report", .. data(folder), "--store", folder.File("store.db"), "--out", folder.File("r.html")]);
    }

    private static void Write(TextWriter output, string command, string data, TimedRun run) =>
        output.WriteLine($"| `evt {command}` | {data} | {run.Seconds:F2} | {run.Cpu:F2} | {run.Megabytes:N0} |");
}
