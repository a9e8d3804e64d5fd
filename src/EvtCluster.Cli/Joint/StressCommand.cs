using System.CommandLine;
using System.Text.Json;
using EvtCluster.Cli.Shell;
using EvtCluster.Extremes;
using EvtCluster.Extremes.Adversaries;
using EvtCluster.Extremes.Dependence;
using EvtCluster.Reports;
using EvtCluster.Torch;

namespace EvtCluster.Cli.Joint;

internal static class StressCommand
{
    private static readonly Flag[] OwnFlags =
    [
        new("engine", "What trains the adversary: managed (default) or torch."),
        new("device", "Where Torch runs: cpu (default), or a GPU such as cuda:0."),
        new("out", "Write the worst model to this file."),
    ];

    private enum Engine
    {
        Managed,
        Torch,
    }

    public static Command Build()
    {
        var command = new EvtCommand(
            "stress",
            "Find the worst ES of the stress loss, the sum of the block maxima, among models "
            + "within a budget of this one.",
            "evt joint stress samples/sector-model.json --level 0.95 --adversary max-stable --delta 0.02");
        var input = new ModelInput(command);
        var (requestFlags, ownFlags) = (new FlagSet(command, StressRequest.Flags), new FlagSet(command, OwnFlags));
        var plots = new PlotsOption(command, "Write a page that shows which pairs and margins the adversary moved.");
        command.SetAction((parsed, cancellation) => Task.Run(
            () =>
            {
                var (given, own) = (requestFlags.Read(parsed), ownFlags.Read(parsed));
                var request = StressRequest.Parse(given);
                var model = input.Read(parsed);
                if (!given.ContainsKey("delta"))
                {
                    throw new InputException(
                        "--delta is missing. Give the adversary's budget in loss units; for this model, try one of "
                            + $"{string.Join(", ", StressGrid.DefaultDeltas(model))}.");
                }

                Run(parsed, model, request, own, plots, cancellation);
            },
            cancellation));
        return command;
    }

    private static void Run(
        ParseResult parsed,
        JointModel model,
        StressRequest request,
        Dictionary<string, string> flags,
        PlotsOption plots,
        CancellationToken cancellation)
    {
        var engine = OptionText.Choice<Engine>("engine", flags.GetValueOrDefault("engine", "managed"));
        var (device, path) = (flags.GetValueOrDefault("device", "cpu"), flags.GetValueOrDefault("out"));
        if (engine == Engine.Torch)
        {
            TorchRuntime.Require(device);
        }
        else if (device != "cpu" || request.OnGenerator)
        {
            throw new InputException(
                $"{(request.OnGenerator ? "--on-generator" : $"--device {device}")} needs Torch. Add --engine torch.");
        }

        if (path is not null)
        {
            OutputFile.Check(path);
        }

        plots.Check(parsed);
        if ((path is not null || plots.IsGiven(parsed))
            && request is { Adversary: Adversary.Unconstrained, Delta: > 0 })
        {
            throw new InputException(
                "The unconstrained adversary's worst law is not max-stable, so no model file can hold it. "
                    + "Drop --out and --plots, or use --adversary max-stable.");
        }

        IAdversaryEngine trainer = engine == Engine.Torch ? new TorchEngine(device) : new ManagedEngine();
        var outcome = StressTest.Run(model, request, trainer, null, cancellation);
        if (path is not null)
        {
            OutputFile.Write(path, WorstModel(outcome).ToJson() + "\n");
        }

        plots.Write(parsed, () => Moves(model, outcome));

        // The unconstrained value is exact. Training it as well shows how near Algorithm 1 comes to a known answer.
        var trained = engine == Engine.Torch
            && outcome.Cell is { Adversary: Adversary.Unconstrained, Delta: > 0, Value: not null }
            ? new TorchEngine(device)
                .Maximise(model, new LossProblem(TorchEngine.StressLoss, request), null, cancellation)
            : null;
        outcome = outcome with { Diagnostics = outcome.Diagnostics ?? trained?.Diagnostics };

        var document = JsonSerializer.SerializeToNode(outcome.Cell, EvtJson.Options)!;
        var check = trained is null
            ? null
            : new { trained.Nominal, trained.Value, trained.StandardError, trained.Cost };
        var extras = new
        {
            model.Names,
            engine,
            request.OnGenerator,
            outcome.Diagnostics,
            TrainedUnconstrained = check,
            Out = path,
        };
        foreach (var (name, value) in JsonSerializer.SerializeToNode(extras, EvtJson.Options)!.AsObject())
        {
            document[name] = value?.DeepClone();
        }

        Terminal.Print(parsed, document, text => StressText.Write(text, model, outcome, trained, path));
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
                + $"{Figures.Percent(cell.Level)} ES of the stress loss "
                + $"from {Figures.Amount(cell.Nominal)} to {Figures.Amount(cell.Value)} ± "
                + $"{Figures.Amount(cell.StandardError)}."),
            Figures.Warnings(cell.Warnings),
            DependenceCharts.Matrices(model, worst),
            DependenceCharts.Moves(model, worst),
            Page.Note($"Seed {cell.Seed}. EvtCluster {ProductVersion.Text}.")));
    }
}
