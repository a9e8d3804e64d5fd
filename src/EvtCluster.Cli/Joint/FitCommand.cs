using System.CommandLine;
using EvtCluster.Cli.Input;
using EvtCluster.Cli.Shell;
using EvtCluster.Extremes.Dependence;
using EvtCluster.Reports;
using EvtCluster.Torch;

namespace EvtCluster.Cli.Joint;

internal static class FitCommand
{
    public static Command Build()
    {
        var command = new EvtCommand(
            "fit",
            "Fit a joint model to the block maxima of several assets or positions.",
            "evt joint fit samples/dow30-prices.csv --values prices --positions samples/dow30-book.csv "
            + "--block week --out book.json");
        var input = new DataInput(command);
        var flags = new FlagSet(command, JointFitOptions.Flags);
        var output = new Option<string>("--out")
        {
            Description = "The model file to write.",
            HelpName = "MODEL",
            Required = true,
        };
        var device = new Option<string>("--device")
        {
            Description = "Where Torch trains a network: cpu (default) or cuda:N.",
        };
        command.Add(output);
        command.Add(device);
        var plots = new PlotsOption(command);
        command.SetAction((parsed, cancellation) => Task.Run(
            () =>
            {
                var (options, path) = (JointFitOptions.Parse(flags.Read(parsed)), parsed.GetRequiredValue(output));
                OutputFile.Check(path);
                plots.Check(parsed);
                var data = input.Read(parsed, cancellation);
                var fit = JointFitter.Fit(
                    data.Book.Losses, options, new TorchNetworks(parsed.GetValue(device) ?? "cpu"), cancellation);
                fit = fit with { Warnings = [.. data.Book.Warnings, .. fit.Warnings] };
                OutputFile.Write(path, fit.Model.ToJson() + "\n");
                plots.Write(parsed, () => DependenceCharts.Document(data.Source, fit.Model, fit));
                Print(parsed, fit, path);
            },
            cancellation));
        return command;
    }

    private static void Print(ParseResult parsed, JointFit fit, string path)
    {
        var summary = JointSummary.Of(fit.Model);
        var document = new
        {
            Out = path,
            fit.Blocks,
            Summary = summary,
            fit.DataExtremalCoefficient,
            fit.DataTailDependence,
            fit.Options,
            fit.Warnings,
        };
        Terminal.Print(parsed, document, text =>
        {
            ModelText.Write(text, summary, fit);
            text.WriteWarnings(fit.Warnings);
            text.WriteLine($"\nFitted to {fit.Blocks} blocks with seed {fit.Options.Seed}. Wrote {path}");
        });
    }
}
