using System.Diagnostics;
using EvtCluster.Extremes.Adversaries;
using EvtCluster.Extremes.Dependence;

namespace EvtCluster.Benchmarks.WholeSystem;

/// <summary>What a second worker gains, and what handing out and recording a cell costs.</summary>
internal static class SweepStudies
{
    private const int Cells = 100, Repeats = 3;
    private const double LargestDelta = 100_000;

    // The same cells on bare threads show what this machine's second core is worth. The runs alternate, since its speed
    // drifts.
    public static async Task WorkersAsync(TextWriter output)
    {
        using var one = await LocalCluster.StartAsync();
        using var two = await LocalCluster.StartAsync();
        await Task.WhenAll(one.AddWorkerAsync(), two.AddWorkerAsync(), two.AddWorkerAsync());
        await Task.WhenAll(one.Api.PutBookAsync("book", Books.Sample()), two.Api.PutBookAsync("book", Books.Sample()));
        var model = JointModel.Parse((await one.Api.GetAsync("portfolios/book/model")).ToJsonString());
        var grid = Books.Grid(Cells, LargestDelta);
        output.WriteLine(
            $"| Round of {Cells} cells | One silo (s) | Two (s) | Speed-up | One bare thread "
            + "(s) | Two (s) | Speed-up |");
        output.WriteLine("|--:|--:|--:|--:|--:|--:|--:|");
        for (var round = 0; round <= Repeats; round++)
        {
            var (alone, paired) =
                ((await one.SweepAsync("book", grid)).Seconds, (await two.SweepAsync("book", grid)).Seconds);
            var (bare, barePair) = (OnThreads(model, 1), OnThreads(model, 2));
            output.WriteLine(
                $"| {(round == 0 ? "warm-up" : round)} | {alone:F2} | {paired:F2} | {alone / paired:F2} "
                + $"| {bare:F2} | {barePair:F2} | {bare / barePair:F2} |");
        }
    }

    // One position makes a cell as cheap as it can be. With one worker, all else in the sweep's time is coordination.
    public static async Task CoordinationAsync(TextWriter output)
    {
        using var cluster = await LocalCluster.StartAsync();
        await cluster.Api.PutBookAsync("book", new { IBM = 1e6 });
        await cluster.AddWorkerAsync();
        output.WriteLine("| Cells | Sweep (s) | Computing a cell (ms) | Coordinating a cell (ms) |\n|--:|--:|--:|--:|");
        Write(Cells, await MedianAsync(cluster, Books.Grid(Cells, 1000)));
        Write(10_000, await cluster.SweepAsync("book", Books.Grid(10_000, 1000)));

        void Write(int cells, (double Seconds, double Computing) sweep) => output.WriteLine(
            $"| {cells:N0} | {sweep.Seconds:F1} | {1000 * sweep.Computing / cells:F1} "
            + $"| {1000 * (sweep.Seconds - sweep.Computing) / cells:F2} |");
    }

    private static double OnThreads(JointModel model, int threads)
    {
        var started = Stopwatch.GetTimestamp();
        Parallel.For(1, Cells + 1, new() { MaxDegreeOfParallelism = threads }, step =>
            StressTest.Run(
                model, new StressRequest { Level = 0.99, Delta = LargestDelta * step / Cells }, new ManagedEngine()));
        return Stopwatch.GetElapsedTime(started).TotalSeconds;
    }

    // The first sweep, which compiles the code, is left out.
    private static async Task<(double Seconds, double Computing)> MedianAsync(LocalCluster cluster, object grid)
    {
        List<(double, double)> sweeps = [];
        while (sweeps.Count <= Repeats)
        {
            sweeps.Add(await cluster.SweepAsync("book", grid));
        }

        return sweeps.Skip(1).Order().ElementAt(Repeats / 2);
    }
}
