using System.Diagnostics;

namespace EvtCluster.Benchmarks.WholeSystem;

/// <summary>One whole <c>evt</c> process, as GNU time saw it.</summary>
/// <param name="Cpu">In seconds, over all its threads.</param>
internal sealed record TimedRun(string Output, double Seconds, double Cpu, double Megabytes)
{
    public static string Present => Evt.StartInfo().FileName;

    public static string Previous => Environment.GetEnvironmentVariable("EVT_PREVIOUS")
        ?? throw new InvalidOperationException("Set EVT_PREVIOUS to the full path of an earlier release's evt.");

    public static async Task<TimedRun> OfAsync(string executable, string[] arguments)
    {
        var start = Evt.StartInfo(["--format=%U %S %M", executable, .. arguments]);
        start.FileName = Prerequisite.Program("time");
        var started = Stopwatch.GetTimestamp();
        var run = await Evt.RunAsync(start);
        var seconds = Stopwatch.GetElapsedTime(started).TotalSeconds;
        Assert.True(run.ExitCode == 0, run.Error);

        // GNU time adds a last line to standard error.
        var figures = Array.ConvertAll(run.Error.Trim().Split('\n')[^1].Split(' '), text => double.Parse(text, null));
        return new TimedRun(run.Output, seconds, figures[0] + figures[1], figures[2] / 1024);
    }

    public static TimedRun Median(IReadOnlyList<TimedRun> runs) =>
        runs.OrderBy(run => run.Seconds).ElementAt(runs.Count / 2);
}
