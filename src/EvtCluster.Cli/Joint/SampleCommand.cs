using System.CommandLine;
using EvtCluster.Cli.Shell;
using EvtCluster.Extremes;
using EvtCluster.Extremes.Dependence;

namespace EvtCluster.Cli.Joint;

internal static class SampleCommand
{
    private static readonly Flag[] Flags =
    [
        new("count", "The number of scenarios. Required."),
        new("blocks", "Each scenario holds the maxima over this many blocks. Default: 1."),
        new("seed", "The seed of the draws. Default: 1."),
    ];

    public static Command Build()
    {
        var command = new EvtCommand(
            "sample",
            "Draw scenarios from a model, exactly: one row of every asset's worst loss for each.",
            "evt joint sample samples/sector-model.json --count 10000 --blocks 52 --out years.csv");
        var input = new ModelInput(command);
        var flags = new FlagSet(command, Flags);
        var output = new Option<string>(
            "--out") { Description = "The file to write.", HelpName = "FILE.csv", Required = true };
        command.Add(output);
        command.SetAction((parsed, cancellation) => Task.Run(
            () =>
            {
                var (given, path) = (flags.Read(parsed), parsed.GetRequiredValue(output));
                var count = given.TryGetValue("count", out var wanted)
                    ? OptionText.Integer("count", wanted)
                    : throw new InputException("--count is missing. Say how many scenarios to draw.");
                var blocks = OptionText.Number("blocks", given.GetValueOrDefault("blocks", "1"));
                var seed = given.TryGetValue("seed", out var text)
                    ? OptionText.Integer("seed", text)
                    : SeededRandom.DefaultSeed;
                var model = input.Read(parsed);
                OutputFile.Write(path, writer => Scenarios.WriteCsv(model, count, blocks, seed, writer, cancellation));
                Terminal.Print(
                    parsed,
                    new { Out = path, count, blocks, seed, model.Names, Warnings = Array.Empty<Warning>() },
                    writer => writer.WriteLine(
                        $"Wrote {count} scenarios of {model.Dimension} assets to {path}, with seed {seed}."));
            },
            cancellation));
        return command;
    }
}
