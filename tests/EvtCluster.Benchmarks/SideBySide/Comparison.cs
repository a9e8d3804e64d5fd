using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;

namespace EvtCluster.Benchmarks.SideBySide;

/// <summary>
/// Times our fits beside R's and SciPy's on the same data, by CPU time, and checks that the answers agree.
/// </summary>
internal static class Comparison
{
    private const int Batches = 5;
    private const double BatchSeconds = 0.2;
    private const double WarmUpSeconds = 1;

    /// <summary>Prints the table of ratios. False if a peer disagrees or cannot be run.</summary>
    [Study("side-by-side")]
    public static bool Run(TextWriter output)
    {
        var works = Work.All();
        var folder = Directory.CreateTempSubdirectory("evt-side-by-side-");
        try
        {
            foreach (var work in works)
            {
                File.WriteAllLines(Path.Combine(folder.FullName, work.Key), work.Data.Select(value => $"{value:R}"));
            }

            PeerResult[] peers =
                [.. RunPeer("Rscript", "peers.R", folder), .. RunPeer("/usr/bin/python3", "peers.py", folder)];
            output.WriteLine(
                "| Work, on one core | Ours (ms) | Peer | Peer (ms) | Ratio | Largest difference | Agree |");
            output.WriteLine("|---|--:|---|--:|--:|--:|---|");
            return works.Count(work =>
                Compare(output, work, [.. peers.Where(peer => peer.Work == work.Key)])) == works.Length;
        }
        catch (Exception fault) when (fault is Win32Exception or InvalidOperationException)
        {
            Console.Error.WriteLine(
                $"{fault.Message}\nThe peers need: apt-get install r-cran-evd r-cran-fgarch python3-scipy");
            return false;
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static bool Compare(TextWriter output, Work work, PeerResult[] peers)
    {
        SecondsPerRun(work, WarmUpSeconds);
        var seconds = Enumerable.Range(0, Batches).Select(_ => SecondsPerRun(work, BatchSeconds)).Order()
            .ElementAt(Batches / 2);
        var answers = work.Run()();
        var allAgree = peers.Length > 0;
        foreach (var peer in peers)
        {
            var difference = answers.Zip(peer.Answers, (ours, theirs) => Math.Abs(ours - theirs)).Max();
            var agrees = answers.Length == peer.Answers.Length && difference <= work.Tolerance;
            output.WriteLine(
                $"| {work.Title} | {1000 * seconds:G3} | {peer.Name} | {1000 * peer.Seconds:0.0#} | "
                + $"{peer.Seconds / seconds:N1} "
                + $"| {difference:0.0e0} | {(agrees ? "yes" : "NO")} |");
            allAgree &= agrees;
        }

        return allAgree;
    }

    private static double SecondsPerRun(Work work, double leastSeconds)
    {
        var start = Environment.CpuUsage.TotalTime;
        var (runs, spent) = (0, 0.0);
        while (spent < leastSeconds)
        {
            for (var more = (runs / 4) + 1; more > 0; more--, runs++)
            {
                work.Run();
            }

            spent = (Environment.CpuUsage.TotalTime - start).TotalSeconds;
        }

        return spent / runs;
    }

    // A script prints one line a job: its key, the peer's name, the seconds a run, then the answers.
    private static IEnumerable<PeerResult> RunPeer(string program, string script, DirectoryInfo folder)
    {
        var start = new ProcessStartInfo(program, [Path.Combine(AppContext.BaseDirectory, "SideBySide", script)])
        {
            WorkingDirectory = folder.FullName,
            RedirectStandardOutput = true,
            Environment = { ["OMP_NUM_THREADS"] = "1", ["OPENBLAS_NUM_THREADS"] = "1" },
        };
        using var process = Process.Start(start)!;
        var lines = process.StandardOutput.ReadToEnd().Split('\n', StringSplitOptions.RemoveEmptyEntries);
        process.WaitForExit();
        return process.ExitCode == 0
            ? lines.Select(line => line.Split(','))
                .Select(fields =>
                    new PeerResult(fields[0], fields[1], Number(fields[2]), [.. fields[3..].Select(Number)]))
            : throw new InvalidOperationException($"{script} failed with exit code {process.ExitCode}.");
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private sealed record PeerResult(string Work, string Name, double Seconds, double[] Answers);
}
