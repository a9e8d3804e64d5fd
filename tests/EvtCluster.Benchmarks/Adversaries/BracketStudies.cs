using EvtCluster.Extremes.Adversaries;
using EvtCluster.Extremes.Dependence;
using static EvtCluster.Benchmarks.Adversaries.AdversaryStudies;

namespace EvtCluster.Benchmarks.Adversaries;

/// <summary>
/// How far the worst model found on the sector model lies below the ceiling, and what else was tried.
/// </summary>
internal static class BracketStudies
{
    private static readonly double[] Deltas = [0.005, 0.02, 0.05, 0.1];

    /// <summary>Fails if a bracket is wider than 8%.</summary>
    [Study("adversary brackets")]
    public static bool Brackets(TextWriter output)
    {
        var model = Sectors;
        StressCell[] cells = [.. from adversary in Trained from delta in Deltas select Cell(model, adversary, delta)];
        output.WriteLine("| Adversary | δ | Value | Ceiling | Width | By the closed forms alone |");
        output.WriteLine("|---|--:|--:|--:|--:|--:|");
        foreach (var cell in cells)
        {
            var closed = cell.CeilingLines.Take(2).Min(line => line.At(cell.Delta));
            output.WriteLine(
                $"| {cell.Adversary} | {cell.Delta} | {cell.Value:F4} | {cell.Ceiling:F4} | "
                + $"{(cell.Ceiling / cell.Value) - 1:P1} | {(closed / cell.Value) - 1:P1} |");
        }

        return cells.All(cell => cell.Ceiling <= 1.08 * cell.Value);
    }

    /// <summary>Empty or split atoms leave the nominal law as it is, and give the adversary more to move.</summary>
    [Study("adversary searches")]
    public static void Searches(TextWriter output)
    {
        var model = Sectors;
        var atoms = model.AtomLaw.Rows().ToArray();
        var halves = Array.ConvertAll(atoms, atom => Array.ConvertAll(atom, share => share / 2));
        var padded = model.With(
            model.Margins, new AtomLaw([.. atoms, .. Enumerable.Repeat(new double[model.Dimension], 16)]));
        var split = model.With(model.Margins, new AtomLaw([.. halves, .. halves]));
        output.WriteLine("| Adversary | δ | Best of 8 seeds | 16 empty atoms | Each atom split in two |");
        output.WriteLine("|---|--:|--:|--:|--:|");
        foreach (var (adversary, delta) in
            from adversary in Trained from delta in Deltas[..2] select (adversary, delta))
        {
            double Gain(JointModel start, int seed = 1)
            {
                var cell = Cell(start, adversary, delta, seed);
                return cell.Value!.Value - cell.Nominal!.Value;
            }

            var (usual, best) = (Gain(model), Enumerable.Range(1, 8).Max(seed => Gain(model, seed)));
            output.WriteLine(
                $"| {adversary} | {delta} | {best / usual:P1} | {Gain(padded) / usual:P1} | "
                + $"{Gain(split) / usual:P1} |");
        }
    }

    private static StressCell Cell(JointModel model, Adversary adversary, double delta, int seed = 1)
    {
        var request = new StressRequest { Adversary = adversary, Delta = delta, Seed = seed };
        return StressTest.Run(model, request, new ManagedEngine()).Cell;
    }
}
