using EvtCluster.Cli.Shell;
using EvtCluster.Extremes;
using EvtCluster.Extremes.Adversaries;
using EvtCluster.Extremes.Dependence;
using EvtCluster.Reports;
using EvtCluster.Torch;
using static EvtCluster.Reports.Figures;

namespace EvtCluster.Cli.Joint;

/// <summary>A stress cell for a person to read.</summary>
internal static class StressText
{
    private const int MostPositions = 15;

    public static void Write(
        TextWriter text, JointModel model, StressOutcome outcome, LossOutcome? trainedUnconstrained, string? path)
    {
        var cell = outcome.Cell;
        text.WriteLine(
            $"{Percent(cell.Level)} ES of the stress loss (the sum of the block maxima) of "
            + $"{BlockWords.Horizon(model)}, in {model.Unit ?? RiskSummary.NoUnit}");
        text.WriteLine(
            $"Adversary: {OptionText.Name(cell.Adversary)}. "
            + $"Budget: {Plain(cell.Delta)}, of which it used {Amount(cell.Cost, "none")}.\n");
        text.WriteTable(
            ["model", "ES", "standard error", "rise"],
            [
                ["nominal", Amount(cell.Nominal), Amount(cell.NominalStandardError, "–"), ""],
                ["worst found", Amount(cell.Value), Amount(cell.StandardError, "–"), Rise(cell.Nominal, cell.Value)],
                ["proven ceiling", Amount(cell.Ceiling), "", Rise(cell.Nominal, cell.Ceiling)],
            ]);
        if (cell is { NominalContributions: { } before, Contributions: { Length: > 1 } after })
        {
            text.WriteLine(
                $"\nContributions, by how much they rose{(after.Length > MostPositions ? " (--json lists all)" : "")}");
            var positions = Enumerable.Range(0, after.Length).OrderByDescending(k => after[k] - before[k])
                .Take(MostPositions);
            text.WriteTable(
                [model.By ?? "position", "nominal", "worst", "rise"],
                positions.Select(k =>
                    new[] { model.Names[k], Amount(before[k]), Amount(after[k]), Rise(before[k], after[k]) }));
        }

        text.WriteLine();
        if (outcome.Diagnostics is { } training)
        {
            WriteTraining(text, training, trainedUnconstrained);
        }

        text.WriteWarnings(cell.Warnings);
        text.WriteLine($"Seed {cell.Seed}.{(path is null ? "" : $" Wrote {path}")}");
    }

    private static void WriteTraining(TextWriter text, TrainingDiagnostics training, LossOutcome? unconstrained)
    {
        text.WriteLine(
            $"Training ({training.Engine}): "
            + $"one more unit of budget would add about {Amount(training.Multiplier)} to the ES.");
        if (training.SimulatedCost is { } cost)
        {
            text.WriteLine(
                $"The trained model's cost on fresh draws: {Amount(cost)} ± {Amount(training.SimulatedCostError)}.");
        }

        if (unconstrained is not null)
        {
            var gain = unconstrained.Value - unconstrained.Nominal;
            text.WriteLine($"The rise above is a closed form. The trained network raised the ES by {Amount(gain)}.");
        }

        if (training.DualEstimate is { } dual)
        {
            text.WriteLine($"Kuiper's dual estimate, a diagnostic and not a bound: {Amount(dual)}.");
        }
    }
}
