namespace EvtCluster.Benchmarks.WholeSystem;

/// <summary>What a second worker gains, and what handing out and recording a cell costs.</summary>
internal static class SweepStudies
{
    private const int Cells = 100, Repeats = 3;

    public static async Task WorkersAsync(TextWriter output)
    {
        using var cluster = await LocalCluster.StartAsync();
        await cluster.Api.PutBookAsync("book", Books.Sample());
        output.WriteLine($"| Worker silos | Sweep of {Cells} cells (s) | Computing a cell (ms) | Speed-up |\n|--:|--:|--:|--:|");
        double? alone = null;
        for (var workers = 1; workers <= 2; workers++)
        {
            await cluster.AddWorkerAsync();
            var (seconds, computing) = await MedianAsync(cluster, Books.Grid(Cells, 100_000));
            alone ??= seconds;
            output.WriteLine($"| {workers} | {seconds:F2} | {1000 * computing / Cells:F0} | {alone / seconds:F2} |");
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
