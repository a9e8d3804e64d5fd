using System.CommandLine;
using System.Text.Json;
using System.Text.Json.Nodes;
using EvtCluster.Cli.Shell;
using EvtCluster.Extremes;
using EvtCluster.Extremes.Adversaries;
using EvtCluster.Extremes.Dependence;
using EvtCluster.Reports;
using EvtCluster.Torch;

namespace EvtCluster.Cli.Joint;

internal static class StressCommand
{
    public static Command Build()
    {
        var command = new EvtCommand(
            "stress",
            "Find the worst ES of the stress loss, the sum of the block maxima, among models "
            + "within a budget of this one.",
            "evt joint stress samples/sector-model.json --level 0.95 --adversary max-stable --delta 0.02");
        var input = new ModelInput(command);
        var (requestFlags, setupFlags) =
            (new FlagSet(command, StressRequest.Flags), new FlagSet(command, StressSetup.Flags));
        var plots = new PlotsOption(command, "Write a page that shows which pairs and margins the adversary moved.");
        command.SetAction((parsed, cancellation) => Task.Run(() => Run(parsed, cancellation), cancellation));
        return command;

        void Run(ParseResult parsed, CancellationToken cancellation)
        {
            var given = requestFlags.Read(parsed);
            var (request, model) = (StressRequest.Parse(given), input.Read(parsed));
            if (!given.ContainsKey("delta"))
            {
                throw new InputException(
                    "--delta is missing. Give the adversary's budget in loss units; for this model, try one of "
                    + $"{string.Join(", ", StressGrid.DefaultDeltas(model))}.");
            }

            var setup = StressSetup.Flags.Read(setupFlags.Read(parsed), new());
            setup.Check(request);
            plots.Check(parsed);
            var isFree = request is { Adversary: Adversary.Unconstrained, Delta: > 0 };
            if (isFree && (setup.Out is not null || plots.IsGiven(parsed)))
            {
                throw new InputException(
                    "The unconstrained adversary's worst law is not max-stable, so no model file can hold it. "
                    + "Drop --out and --plots, or use --adversary max-stable.");
            }

            var outcome = StressTest.Run(model, request, setup.Trainer, null, cancellation);
            if (setup.Out is { } path)
            {
                OutputFile.Write(path, WorstModel(outcome).ToJson() + "\n");
            }

            plots.Write(parsed, () => Moves(model, outcome));

            // The unconstrained value is exact. Training it as well shows how near Algorithm 1 comes to a known answer.
            var trained = isFree && outcome.Cell.Value is not null && setup.Trainer is TorchEngine torch
                ? torch.Maximise(model, new LossProblem(TorchEngine.StressLoss, request), null, cancellation)
                : null;
            outcome = outcome with { Diagnostics = outcome.Diagnostics ?? trained?.Diagnostics };
            Terminal.Print(
                parsed,
                Document(model, request, setup, outcome, trained),
                text => StressText.Write(text, model, outcome, trained, setup.Out));
        }
    }

    // The cell's fields, and beside them what it was computed from.
    private static JsonNode Document(
        JointModel model, StressRequest request, StressSetup setup, StressOutcome outcome, LossOutcome? trained)
    {
        var document = JsonSerializer.SerializeToNode(outcome.Cell, EvtJson.Options)!;
        var extras = new
        {
            model.Names,
            model.Block,
            model.NextBlock,
            model.By,
            model.Unit,
            setup.Engine,
            request.OnGenerator,
            outcome.Diagnostics,
            TrainedUnconstrained =
                trained is null ? null : new { trained.Nominal, trained.Value, trained.StandardError, trained.Cost },
            setup.Out,
        };
        foreach (var (name, value) in JsonSerializer.SerializeToNode(extras, EvtJson.Options)!.AsObject())
        {
            document[name] = value?.DeepClone();
        }

        return document;
    }

    private static JointModel WorstModel(StressOutcome outcome) =>
        outcome.WorstModel ?? throw new InputException(
            $"{outcome.Cell.Warnings[0].Message} No model is worst; drop --out and --plots.");

    private static string Moves(JointModel model, StressOutcome outcome)
    {
        var (cell, worst) = (outcome.Cell, WorstModel(outcome));
        return Page.Document($"What the {OptionText.Name(cell.Adversary)} adversary moved", Html.Join(
            Page.Paragraph(
                $"With a budget of {Figures.Plain(cell.Delta)} it raised the "
                + $"{Figures.Percent(cell.Level)} stress ES of "
                + $"{BlockWords.Horizon(model)} from {Figures.Money(cell.Nominal, model.Unit)} to "
                + $"{Figures.Amount(cell.Value)} ± {Figures.Amount(cell.StandardError)}."),
            Figures.Warnings(cell.Warnings),
            DependenceCharts.Matrices(model, worst),
            DependenceCharts.Moves(model, worst),
            Page.Note($"Seed {cell.Seed}. EvtCluster {ProductVersion.Text}.")));
    }
}
