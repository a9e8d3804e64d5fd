using System.Diagnostics;
using EvtCluster.Extremes;

namespace EvtCluster.Benchmarks;

/// <summary>Reading by this <c>evt</c> and by an earlier release's, whose path is in EVT_PREVIOUS, by turns.</summary>
internal static class ReadingStudy
{
    private const int Runs = 5;
    private const double SlowestAllowed = 1.1;

    /// <summary>Fails if a file's median time is over a tenth longer than the earlier release's.</summary>
    [Study("reading")]
    public static async Task<bool> RunAsync(TextWriter output)
    {
        var previous = Environment.GetEnvironmentVariable("EVT_PREVIOUS")
            ?? throw new InvalidOperationException("Set EVT_PREVIOUS to the full path of an earlier release's evt.");
        output.WriteLine("| File | `evt inspect` (s) | Before (s) | Ratio |\n|---|--:|--:|--:|");
        (string Name, IEnumerable<string> Lines)[] files =
        [
            ("Wide, 500 assets, 20,000 days", Wide(500, 20_000)),
            ("Long, 500 assets, 4,000 days", Long(500, 4_000)),
            ("One series, 1,000,000 days", Wide(1, 1_000_000)),
        ];
        var slowest = 0.0;
        foreach (var (name, lines) in files)
        {
            using var folder = new ScratchFolder();
            var path = folder.File("prices.csv");
            await File.WriteAllLinesAsync(path, lines);
            List<(double Now, double Before)> runs = [];
            while (runs.Count < Runs)
            {
                runs.Add((await SecondsAsync(Evt.StartInfo().FileName, path), await SecondsAsync(previous, path)));
            }

            var now = runs.Select(run => run.Now).Order().ElementAt(Runs / 2);
            var before = runs.Select(run => run.Before).Order().ElementAt(Runs / 2);
            slowest = Math.Max(slowest, now / before);
            output.WriteLine($"| {name} | {now:F2} | {before:F2} | {now / before:F2} |");
        }

        return slowest <= SlowestAllowed;
    }

    private static IEnumerable<string> Wide(int assets, int days)
    {
        var (random, names) = (new SeededRandom(SeededRandom.DefaultSeed), Names(assets));
        return Dates(days).Select(date => $"{date},{string.Join(',', names.Select(_ => Price(random)))}")
            .Prepend($"date,{string.Join(',', names)}");
    }

    private static IEnumerable<string> Long(int assets, int days)
    {
        var (random, names) = (new SeededRandom(SeededRandom.DefaultSeed), Names(assets));
        return Dates(days).SelectMany(date => names.Select(name => $"{date},{name},{Price(random)}"))
            .Prepend("date,asset,value");
    }

    private static string[] Names(int count) => [.. Enumerable.Range(1, count).Select(asset => $"A{asset}")];

    private static IEnumerable<string> Dates(int count) =>
        Enumerable.Range(0, count).Select(day => $"{new DateOnly(1900, 1, 1).AddDays(day):O}");

    private static string Price(SeededRandom random) => $"{100 + random.NextNormal():F2}";

    private static async Task<double> SecondsAsync(string executable, string path)
    {
        var start = Evt.StartInfo(["inspect", path, "--json"]);
        start.FileName = executable;
        var started = Stopwatch.GetTimestamp();
        var run = await Evt.RunAsync(start);
        Assert.True(run.ExitCode == 0, run.Error);
        return Stopwatch.GetElapsedTime(started).TotalSeconds;
    }
}
