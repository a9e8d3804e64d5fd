using System.Diagnostics;

namespace EvtCluster.Benchmarks.WholeSystem;

/// <summary>Whole <c>evt</c> processes, by the wall clock.</summary>
internal static class CommandStudies
{
    private static readonly string[] Sample =
        ["samples/dow30-prices.csv", "--values", "prices", "--positions", "samples/dow30-book.csv"];
    private static readonly (int Positions, int Days)[] Sizes =
        [(12, 2_500), (120, 2_500), (12, 25_000), (120, 25_000), (500, 2_500)];

    public static async Task RunAsync(TextWriter output)
    {
        output.WriteLine("| Command | Data | Median (s) | Peak memory (MB) |\n|---|---|--:|--:|");
        await WriteAsync("risk", "The sample", runs: 21, _ => Sample);
        await WriteAsync("risk --json", "The sample", runs: 21, _ => Sample);
        await WriteAsync("backtest --model garch-pot --threshold-quantile 0.9", "The sample", runs: 5, _ => Sample);
        await WriteAsync("report", "The sample", runs: 3, folder => [.. Sample, .. Outputs(folder)]);
        foreach (var (positions, days) in Sizes)
        {
            var data = $"{positions} positions, {days:N0} days";
            await WriteAsync(
                "report", data, runs: 1, folder => [.. Books.Simulated(folder, positions, days), .. Outputs(folder)]);
        }

        await WriteAsync("inspect", "500 assets, 10,000 days", runs: 1, folder => Books.Simulated(folder, 500, 10_000));
        await WriteAsync(
            "inspect", "500 assets, 100,000 days", runs: 1, folder => Books.Simulated(folder, 500, 100_000));

        async Task WriteAsync(string command, string data, int runs, Func<ScratchFolder, string[]> arguments)
        {
            List<(double Seconds, long Megabytes)> measured = [];
            while (measured.Count < runs)
            {
                using var folder = new ScratchFolder();
                measured.Add(await MeasureAsync([.. command.Split(' '), .. arguments(folder)]));
            }

            var (seconds, megabytes) = measured.Order().ElementAt(runs / 2);
            output.WriteLine($"| `evt {command}` | {data} | {seconds:F2} | {megabytes:N0} |");
        }
    }

    private static string[] Outputs(ScratchFolder folder) =>
        ["--store", folder.File("store.db"), "--out", folder.File("report.html")];

    // GNU time adds a last line to standard error.
    private static async Task<(double Seconds, long Megabytes)> MeasureAsync(string[] arguments)
    {
        var start = Evt.StartInfo(arguments);
        start.ArgumentList.Insert(0, start.FileName);
        start.ArgumentList.Insert(0, "--format=%M");
        start.FileName = Prerequisite.Program("time");
        var started = Stopwatch.GetTimestamp();
        var run = await Evt.RunAsync(start);
        Assert.True(run.ExitCode == 0, run.Error);
        return (
            Stopwatch.GetElapsedTime(started).TotalSeconds, long.Parse(run.Error.Trim().Split('\n')[^1], null) >> 10);
    }
}
