using System.CommandLine;
using System.Text.Json;
using EvtCluster.Cli.Shell;
using EvtCluster.Extremes;
using EvtCluster.Extremes.Adversaries;
using EvtCluster.Extremes.Dependence;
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
            "Find the worst ES of the stress loss, the sum of the block maxima, among models within a budget of this one.",
            "evt joint stress samples/sector-model.json --level 0.95 --adversary max-stable --delta 0.02");
        var (input, requestFlags, ownFlags) = (new ModelInput(command), new FlagSet(command, StressRequest.Flags), new FlagSet(command, OwnFlags));
        command.SetAction((parsed, cancellation) => Task.Run(
            () =>
            {
                var (given, own) = (requestFlags.Read(parsed), ownFlags.Read(parsed));
                var request = StressRequest.Parse(given);
                var model = input.Read(parsed);
                if (!given.ContainsKey("delta"))
                {
                    throw new InputException("--delta is missing. Give the adversary's budget in loss units; for this model, try one of "
                        + $"{string.Join(", ", StressGrid.DefaultDeltas(model))}.");
                }

                Run(parsed, model, request, own, cancellation);
            },
            cancellation));
        return command;
    }

    private static void Run(
        ParseResult parsed, JointModel model, StressRequest request, Dictionary<string, string> flags, CancellationToken cancellation)
    {
        var engine = OptionText.Choice<Engine>("engine", flags.GetValueOrDefault("engine", "managed"));
        var (device, path) = (flags.GetValueOrDefault("device", "cpu"), flags.GetValueOrDefault("out"));
        if (engine == Engine.Torch)
        {
            TorchRuntime.Require(device);
        }
        else if (device != "cpu" || request.OnGenerator)
        {
            throw new InputException($"{(request.OnGenerator ? "--on-generator" : $"--device {device}")} needs Torch. Add --engine torch.");
        }

        if (path is not null)
        {
            CheckOutput(path, request);
        }

        var outcome = StressTest.Run(model, request, engine == Engine.Torch ? new TorchEngine(device) : new ManagedEngine(), null, cancellation);
        if (path is not null)
        {
            var worst = outcome.WorstModel ?? throw new InputException($"{outcome.Cell.Warnings[0].Message} No model is worst; drop --out.");
            OutputFile.Write(path, worst.ToJson() + "\n");
        }

        // The unconstrained value is exact. Training it as well shows how near Algorithm 1 comes to a known answer.
        var trained = engine == Engine.Torch && request is { Adversary: Adversary.Unconstrained, Delta: > 0 } && outcome.Cell.Value is not null
            ? new TorchEngine(device).Maximise(model, new LossProblem(TorchEngine.StressLoss, request), null, cancellation)
            : null;
        outcome = outcome with { Diagnostics = outcome.Diagnostics ?? trained?.Diagnostics };

        var document = JsonSerializer.SerializeToNode(outcome.Cell, EvtJson.Options)!;
        var check = trained is null ? null : new { trained.Nominal, trained.Value, trained.StandardError, trained.Cost };
        var extras = new { model.Names, engine, request.OnGenerator, outcome.Diagnostics, TrainedUnconstrained = check, Out = path };
        foreach (var (name, value) in JsonSerializer.SerializeToNode(extras, EvtJson.Options)!.AsObject())
        {
            document[name] = value?.DeepClone();
        }

        Terminal.Print(parsed, document, text => StressText.Write(text, model, outcome, trained, path));
    }

    private static void CheckOutput(string path, StressRequest request)
    {
        OutputFile.Check(path);
        if (request is { Adversary: Adversary.Unconstrained, Delta: > 0 })
        {
            throw new InputException("The unconstrained adversary's worst law is not max-stable, so no model file can hold it. "
                + "Drop --out, or use --adversary max-stable.");
        }
    }
}
