using System.CommandLine;
using EvtCluster.Cli.Shell;
using EvtCluster.Extremes;
using EvtCluster.Extremes.Dependence;
using EvtCluster.Reports;

namespace EvtCluster.Cli.Joint;

internal static class SampleCommand
{
    private static readonly OptionTable<Draws> Flags = new OptionTable<Draws>()
        .Integer("count", "The number of scenarios. Required.", (draws, count) => draws with { Count = count })
        .Number(
            "blocks",
            "Each scenario holds the maxima over this many blocks. Default: 1.",
            (draws, blocks) => draws with { Blocks = blocks })
        .Integer("seed", "The seed of the draws. Default: 1.", (draws, seed) => draws with { Seed = seed });

    public static Command Build()
    {
        var command = new EvtCommand(
            "sample",
            "Draw scenarios from a model, exactly: one row of every asset's worst loss for each.",
            "evt joint sample samples/sector-model.json --count 10000 --blocks 52 --out years.csv");
        var (input, flags) = (new ModelInput(command), new FlagSet(command, Flags));
        var output = new Option<string>("--out")
        {
            Description = "The file to write.",
            HelpName = "FILE.csv",
            Required = true,
        };
        command.Add(output);
        command.SetAction((parsed, cancellation) => Task.Run(() => Run(parsed, cancellation), cancellation));
        return command;

        void Run(ParseResult parsed, CancellationToken cancellation)
        {
            var (given, blocks, seed) = Flags.Read(flags.Read(parsed), new Draws());
            var count = given ?? throw new InputException("--count is missing. Say how many scenarios to draw.");
            var (model, path) = (input.Read(parsed), parsed.GetRequiredValue(output));
            OutputFile.Write(path, writer => Scenarios.WriteCsv(model, count, blocks, seed, writer, cancellation));
            Warning[] warnings = [.. model.HorizonWarnings(blocks)];
            var document = new
            {
                Out = path,
                count,
                blocks,
                seed,
                model.Names,
                model.Block,
                model.NextBlock,
                model.Unit,
                warnings,
            };
            Terminal.Print(parsed, document, text =>
            {
                text.WriteLine(
                    $"Wrote {count} scenarios of {model.Dimension} assets over {BlockWords.Horizon(model, blocks)} "
                    + $"to {path}, with seed {seed}.");
                text.WriteWarnings(warnings);
            });
        }
    }

    private sealed record Draws(int? Count = null, double Blocks = 1, int Seed = SeededRandom.DefaultSeed);
}
