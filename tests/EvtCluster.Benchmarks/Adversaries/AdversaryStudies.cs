using EvtCluster.Extremes;
using EvtCluster.Extremes.Adversaries;
using EvtCluster.Extremes.Dependence;
using EvtCluster.Extremes.Dependence.Fitting;
using EvtCluster.Extremes.Margins;
using EvtCluster.Torch;

namespace EvtCluster.Benchmarks.Adversaries;

/// <summary>The adversaries' figures, by CPU time.</summary>
internal static class AdversaryStudies
{
    private static readonly int[] BookSizes = [12, 120, 500, 2000];

    public static IReadOnlyList<Adversary> Trained { get; } = [Adversary.FixedMargins, Adversary.MaxStable];

    public static JointModel Sectors => JointModel.Parse(File.ReadAllText(Repository.Sample("sector-model.json")));

    [Study("adversary inner-loop")]
    public static void Loop(TextWriter output) => InnerLoop.Write(output, [Sectors, .. BookSizes.Select(Book)]);

    [Study("adversary peer")]
    public static void Peer(TextWriter output)
    {
        var model = Sectors;
        StressTest.Run(model, new StressRequest { Delta = 0.01 }, new ManagedEngine());
        StressTest.Run(model, new StressRequest { Delta = 0.01 }, new TorchEngine { Steps = 20 });
        output.WriteLine("| Adversary | Engine | Value | Standard error | CPU (s) |\n|---|---|--:|--:|--:|");
        IAdversaryEngine[] engines = [new ManagedEngine(), new TorchEngine(), new PlainTorchEngine()];
        foreach (var adversary in Trained)
        {
            foreach (var engine in engines)
            {
                var (cell, seconds) = Timed(model, new StressRequest { Adversary = adversary, Delta = 0.02 }, engine);
                output.WriteLine(
                    $"| {adversary} | {engine.GetType().Name} | {cell.Value:F5} | "
                    + $"{cell.StandardError:F5} | {seconds:F3} |");
            }
        }
    }

    [Study("adversary sizes")]
    public static void Sizes(TextWriter output)
    {
        StressTest.Run(Sectors, new StressRequest { Delta = 0.01 }, new ManagedEngine());
        output.WriteLine("| Positions | Fit, 500 blocks (s) | A cell (s) | Standard error | Process memory (MB) |");
        output.WriteLine("|--:|--:|--:|--:|--:|");
        foreach (var truth in BookSizes.Select(Book))
        {
            var maxima = new double[500 * truth.Dimension];
            truth.Sample(new SeededRandom(SeededRandom.DefaultSeed), maxima);
            var series = truth.Names.Select(
                (_, k) => new LossSeries(Enumerable.Range(0, 500).Select(row => maxima[(row * truth.Dimension) + k])));
            var (losses, start) = (new PositionLosses(truth.Names, series), Environment.CpuUsage.TotalTime);
            var model = JointFitter.Fit(losses, new JointFitOptions { Block = BlockSize.Rows(1) }).Model;
            var fitting = (Environment.CpuUsage.TotalTime - start).TotalSeconds;

            // The first cell also makes the nominal ES and the ceilings, which a sweep's other cells reuse.
            var request = new StressRequest { Level = 0.99, Delta = StressGrid.DefaultDeltas(model)[2] };
            Timed(model, request with { Delta = request.Delta / 2 }, new ManagedEngine());
            var (cell, seconds) = Timed(model, request, new ManagedEngine());
            output.WriteLine(
                $"| {model.Dimension} | {fitting:F2} | {seconds:F3} | {cell.StandardError / cell.Value:P2} | "
                + $"{Environment.WorkingSet >> 20} |");
        }
    }

    [Study("adversary memory")]
    public static void Memory(TextWriter output)
    {
        var model = Sectors;
        for (var cell = 1; cell <= 200; cell++)
        {
            StressTest.Run(
                model,
                new StressRequest { Adversary = Trained[cell % 2], Delta = 0.02, Seed = cell },
                new TorchEngine());
            if (cell % 20 == 0)
            {
                output.WriteLine($"After {cell} Torch cells: {Environment.WorkingSet >> 20} MB");
            }
        }
    }

    private static (StressCell Cell, double Seconds) Timed(
        JointModel model, StressRequest request, IAdversaryEngine engine)
    {
        var start = Environment.CpuUsage.TotalTime;
        return (StressTest.Run(model, request, engine).Cell, (Environment.CpuUsage.TotalTime - start).TotalSeconds);
    }

    // Shaped like a fitted model: shared atoms, and then one for each position alone.
    private static JointModel Book(int positions)
    {
        var (random, columns) = (new SeededRandom(1), Enumerable.Range(0, positions).ToArray());
        var shared = DmnnTrainer.DefaultWidth(positions);
        double[] SharedAtom(int _) => Array.ConvertAll(columns, _ => random.NextExponential() / shared);
        double[][] atoms =
        [
            .. Enumerable.Range(0, shared).Select(SharedAtom),
            .. columns.Select(own => Array.ConvertAll(columns, k => k == own ? 0.7 : 0)),
        ];
        var margins = columns.Select(_ => new Gev(2, 0.3 + random.NextUniform(), (0.4 * random.NextUniform()) - 0.05));
        return new JointModel(columns.Select(k => $"p{k}"), margins, ColumnShares.Normalise(atoms));
    }
}
