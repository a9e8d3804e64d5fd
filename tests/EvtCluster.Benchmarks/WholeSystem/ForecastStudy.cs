using System.Diagnostics;

namespace EvtCluster.Benchmarks.WholeSystem;

/// <summary>Whole <c>evt forecast</c> processes by the wall clock, against the times that are aimed at.</summary>
internal static class ForecastStudy
{
    /// <summary>False if an aim is missed. They are aims for an installed <c>evt</c>, which is precompiled.</summary>
    [Study("system forecast")]
    public static async Task<bool> RunAsync(TextWriter output)
    {
        using var folder = new ScratchFolder();
        string[] sample = ["samples/dow30-prices.csv", "--values", "prices", "--positions", "samples/dow30-book.csv"];
        output.WriteLine("| `evt forecast` on | Median (s) | Slowest (s) | Aim (s) | Met |\n|---|--:|--:|--:|---|");
        bool[] met =
        [
            await WriteAsync("The sample", sample, runs: 11, aim: 0.6),
            await WriteAsync("The sample, with `--json`", [.. sample, "--json"], runs: 11, aim: 0.6),
            await WriteAsync("500 positions, 2,500 days", Books.Simulated(folder, 500, 2_500), runs: 5, aim: 3),
        ];
        return !met.Contains(false);

        async Task<bool> WriteAsync(string data, string[] arguments, int runs, double aim)
        {
            List<double> seconds = [];
            while (seconds.Count < runs)
            {
                var started = Stopwatch.GetTimestamp();
                var run = await Evt.RunAsync(["forecast", .. arguments]);
                seconds.Add(Stopwatch.GetElapsedTime(started).TotalSeconds);
                Assert.True(run.ExitCode == 0, run.Error);
            }

            var median = seconds.Order().ElementAt(runs / 2);
            var verdict = median < aim ? "yes" : "NO";
            output.WriteLine($"| {data} | {median:F2} | {seconds.Max():F2} | {aim} | {verdict} |");
            return median < aim;
        }
    }
}
