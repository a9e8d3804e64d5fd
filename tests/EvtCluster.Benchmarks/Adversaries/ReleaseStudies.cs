using System.Text.Json.Nodes;
using EvtCluster.Benchmarks.WholeSystem;
using EvtCluster.Extremes;
using EvtCluster.Extremes.Adversaries;
using EvtCluster.Extremes.Dependence;

namespace EvtCluster.Benchmarks.Adversaries;

/// <summary>This <c>evt</c> beside an earlier release's, whose path is in EVT_PREVIOUS.</summary>
internal static class ReleaseStudies
{
    private static readonly string[] Sample =
        ["samples/dow30-prices.csv", "--values", "prices", "--positions", "samples/dow30-book.csv"];

    private static string Present => Evt.StartInfo().FileName;

    private static string Previous => Environment.GetEnvironmentVariable("EVT_PREVIOUS")
        ?? throw new InvalidOperationException("Set EVT_PREVIOUS to the full path of an earlier release's evt.");

    /// <summary>Fails if a cell gains under 99% of what the earlier release's gains on the same model.</summary>
    [Study("adversary gains")]
    public static async Task<bool> GainsAsync(TextWriter output)
    {
        output.WriteLine("| Positions | Least gain | Greatest gain | A cell's process, CPU (s) | Before (s) |");
        output.WriteLine("|--:|--:|--:|--:|--:|");
        var least = double.PositiveInfinity;
        foreach (var positions in (int[])[12, 40, 120, 500])
        {
            using var folder = new ScratchFolder();
            var path = folder.File("model.json");
            await RunAsync(Previous, ["joint", "fit", .. Books.Simulated(folder, positions, 2500), "--out", path]);
            var deltas = StressGrid.DefaultDeltas(JointModel.Parse(await File.ReadAllTextAsync(path)));
            List<(Run Now, Run Before)> runs = [];
            foreach (var (adversary, delta) in
                from adversary in AdversaryStudies.Trained from delta in deltas[1..] select (adversary, delta))
            {
                string[] stress =
                    ["joint", "stress", path, "--adversary", OptionText.Name(adversary), "--delta", $"{delta}"];
                runs.Add((await RunAsync(Present, stress), await RunAsync(Previous, stress)));
            }

            double[] ratios = [.. runs.Select(pair => pair.Now.Gain / pair.Before.Gain)];
            least = Math.Min(least, ratios.Min());
            output.WriteLine(
                $"| {positions} | {ratios.Min():P1} | {ratios.Max():P1} | {runs.Average(pair => pair.Now.Cpu):F2} | "
                + $"{runs.Average(pair => pair.Before.Cpu):F2} |");
        }

        return least >= 0.99;
    }

    /// <summary>
    /// The default report on an empty store: the two releases by turns on the sample, then large books.
    /// </summary>
    [Study("adversary reports")]
    public static async Task ReportsAsync(TextWriter output)
    {
        void Write(string data, Run run) =>
            output.WriteLine($"| {data} | {run.Seconds:F1} | {run.Cpu:F1} | {run.Megabytes:N0} |");

        output.WriteLine("| Data | Time (s) | CPU (s) | Peak memory (MB) |\n|---|--:|--:|--:|");
        List<(Run Now, Run Before)> runs = [];
        while (runs.Count < 5)
        {
            runs.Add((await ReportAsync(Present, _ => Sample), await ReportAsync(Previous, _ => Sample)));
        }

        Write("The sample, earlier release", runs.Select(pair => pair.Before).OrderBy(run => run.Seconds).ElementAt(2));
        Write("The sample", runs.Select(pair => pair.Now).OrderBy(run => run.Seconds).ElementAt(2));
        foreach (var positions in (int[])[12, 500, 2000])
        {
            Write(
                $"{positions} positions",
                await ReportAsync(Present, folder => Books.Simulated(folder, positions, 2500)));
        }
    }

    private static async Task<Run> ReportAsync(string executable, Func<ScratchFolder, string[]> data)
    {
        using var folder = new ScratchFolder();
        return await RunAsync(
            executable,
            ["report", .. data(folder), "--store", folder.File("store.db"), "--out", folder.File("r.html")]);
    }

    // GNU time adds a last line to standard error.
    private static async Task<Run> RunAsync(string executable, string[] arguments)
    {
        var start = Evt.StartInfo(["--format=%e %U %S %M", executable, .. arguments, "--json"]);
        start.FileName = Prerequisite.Program("time");
        var run = await Evt.RunAsync(start);
        Assert.True(run.ExitCode == 0, run.Error);
        var figures = Array.ConvertAll(run.Error.Trim().Split('\n')[^1].Split(' '), text => double.Parse(text, null));
        return new Run(JsonNode.Parse(run.Output)!, figures[0], figures[1] + figures[2], figures[3] / 1024);
    }

    private sealed record Run(JsonNode Answer, double Seconds, double Cpu, double Megabytes)
    {
        public double Gain => (double)Answer["value"]! - (double)Answer["nominal"]!;
    }
}
