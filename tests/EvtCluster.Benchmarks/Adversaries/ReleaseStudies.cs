using System.Text.Json.Nodes;
using EvtCluster.Benchmarks.WholeSystem;
using EvtCluster.Extremes;
using EvtCluster.Extremes.Adversaries;
using EvtCluster.Extremes.Dependence;

namespace EvtCluster.Benchmarks.Adversaries;

/// <summary>This <c>evt</c> beside an earlier release's, whose path is in EVT_PREVIOUS.</summary>
internal static class ReleaseStudies
{
    /// <summary>Fails if a cell gains under 99% of what the earlier release's gains on the same model.</summary>
    [Study("adversary gains")]
    public static async Task<bool> GainsAsync(TextWriter output)
    {
        output.WriteLine("| Positions | Level | Least gain | Greatest | A cell's process, CPU (s) | Before (s) |");
        output.WriteLine("|--:|--:|--:|--:|--:|--:|");
        var least = double.PositiveInfinity;
        foreach (var positions in (int[])[12, 40, 120, 500])
        {
            using var folder = new ScratchFolder();
            var path = folder.File("model.json");
            await TimedRun.OfAsync(
                TimedRun.Previous, ["joint", "fit", .. Books.Simulated(folder, positions, 2500), "--out", path]);
            foreach (var level in (double[])[0.95, 0.99])
            {
                var runs = await DefaultCellsAsync(path, level);
                double[] ratios = [.. runs.Select(pair => Gain(pair.Now) / Gain(pair.Before))];
                least = Math.Min(least, ratios.Min());
                output.WriteLine(
                    $"| {positions} | {level} | {ratios.Min():P1} | {ratios.Max():P1} | "
                    + $"{runs.Average(pair => pair.Now.Cpu):F2} | {runs.Average(pair => pair.Before.Cpu):F2} |");
            }
        }

        return least >= 0.99;
    }

    private static async Task<List<(TimedRun Now, TimedRun Before)>> DefaultCellsAsync(string path, double level)
    {
        var deltas = StressGrid.DefaultDeltas(JointModel.Parse(await File.ReadAllTextAsync(path)))[1..];
        List<(TimedRun, TimedRun)> runs = [];
        foreach (var adversary in AdversaryStudies.Trained.Select(OptionText.Name))
        {
            foreach (var delta in deltas)
            {
                string[] stress =
                    ["joint", "stress", path, "--level", $"{level}", "--adversary", adversary, "--delta", $"{delta}"];
                Task<TimedRun> RunAsync(string executable) => TimedRun.OfAsync(executable, [.. stress, "--json"]);
                runs.Add((await RunAsync(TimedRun.Present), await RunAsync(TimedRun.Previous)));
            }
        }

        return runs;
    }

    private static double Gain(TimedRun run)
    {
        var cell = JsonNode.Parse(run.Output)!;
        return (double)cell["value"]! - (double)cell["nominal"]!;
    }
}
