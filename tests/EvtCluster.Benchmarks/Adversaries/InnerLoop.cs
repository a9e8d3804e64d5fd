using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using EvtCluster.Extremes;
using EvtCluster.Extremes.Adversaries;
using EvtCluster.Extremes.Adversaries.Simulation;
using EvtCluster.Extremes.Dependence;
using EvtCluster.Extremes.Numerics;

namespace EvtCluster.Benchmarks.Adversaries;

/// <summary>
/// The adversary's inner loop beside this processor's limit: the same addition and maximum with no memory to read.
/// </summary>
internal static class InnerLoop
{
    private const int Rounds = 100_000, MaximaPerRound = 12;

    public static void Write(TextWriter output, IEnumerable<JointModel> models)
    {
        // Without AVX-512 the limit's twelve chains do not fit in the registers, so it would be no limit.
        double? limit = Vector512.IsHardwareAccelerated
            ? Rounds * MaximaPerRound * VectorLanes.Width / Seconds(() => RegistersOnly(Vector512<int>.Indices))
            : null;
        output.WriteLine(limit is null
            ? "AVX-512 is off, and the limit is not measured.\n"
            : $"The limit is {limit / 1e9:F1} billion additions and maxima a second.\n");
        output.WriteLine(
            "| Shared atoms × positions | Billion a second | Of the limit | Shocks (ns a draw) | "
            + "Maxima (ns) | Losses (ns) |");
        output.WriteLine("|---|--:|--:|--:|--:|--:|");
        foreach (var model in models)
        {
            var atoms = AtomTable.Of(model);
            var proposal = new ImportanceProposal(model.Margins, atoms, Level.Of(0.95));
            var draws = new ShockDraws(proposal, SeededRandom.DefaultSeed, DrawStream.Training);
            var tile = new LossTile(model.Margins, atoms, tracksWinners: true);
            static double PerDraw(Action work) => 1e9 * Seconds(work) / Tile.Draws;
            var (shocks, race, both) =
                (PerDraw(draws.Next), PerDraw(() => tile.Race.Run(draws)), PerDraw(() => tile.Run(draws)));
            var rate = atoms.Shared * model.Dimension / race;
            output.WriteLine(
                $"| {atoms.Shared} × {model.Dimension} | {rate:F1} | {1e9 * rate / limit:P0} | "
                + $"{shocks:N0} | {race:N0} | {both - race:N0} |");
        }
    }

    // The best of several short batches, since a busy machine can only slow one down.
    private static double Seconds(Action work) => Enumerable.Range(0, 12).Min(_ =>
    {
        var (start, runs) = (Environment.CpuUsage.TotalTime, 0);
        for (; (Environment.CpuUsage.TotalTime - start).TotalSeconds < 0.04; runs += 50)
        {
            for (var i = 0; i < 50; i++)
            {
                work();
            }
        }

        return (Environment.CpuUsage.TotalTime - start).TotalSeconds / runs;
    });

    // Twelve separate chains, so that the processor's width and not its latency sets the pace.
    [MethodImpl(VectorLoop.Compiled)]
    private static Vector512<int> RegistersOnly(Vector512<int> step)
    {
        var (a, b, c, d, e, f) = (step, step * 2, step * 3, step * 4, step * 5, step * 6);
        var (g, h, i, j, k, l) = (step * 7, step * 8, step * 9, step * 10, step * 11, step * 12);
        var floor = step * 13;
        for (var round = 0; round < Rounds; round++)
        {
            (a, b, c) =
                (Vector512.Max(a + step, floor), Vector512.Max(b + step, floor), Vector512.Max(c + step, floor));
            (d, e, f) =
                (Vector512.Max(d + step, floor), Vector512.Max(e + step, floor), Vector512.Max(f + step, floor));
            (g, h, i) =
                (Vector512.Max(g + step, floor), Vector512.Max(h + step, floor), Vector512.Max(i + step, floor));
            (j, k, l) =
                (Vector512.Max(j + step, floor), Vector512.Max(k + step, floor), Vector512.Max(l + step, floor));
        }

        return a ^ b ^ c ^ d ^ e ^ f ^ g ^ h ^ i ^ j ^ k ^ l;
    }
}
