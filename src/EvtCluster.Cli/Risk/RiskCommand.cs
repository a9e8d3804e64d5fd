using System.CommandLine;
using EvtCluster.Cli.Input;
using EvtCluster.Cli.Shell;
using EvtCluster.Extremes;
using EvtCluster.Extremes.Margins;
using EvtCluster.Extremes.Margins.Diagnostics;
using EvtCluster.Reports;

namespace EvtCluster.Cli.Risk;

internal static class RiskCommand
{
    public static Command Build()
    {
        var command = new EvtCommand(
            "risk",
            "VaR and expected shortfall of one series or book, with intervals and worst cases under model error.",
            "evt risk samples/dow30-prices.csv --values prices --positions samples/dow30-book.csv "
            + "--ball renyi --delta 0.01");
        var input = new DataInput(command);
        var flags = new FlagSet(command, RiskOptions.Flags);
        var plots = new PlotsOption(command, "Write a page of diagnostic charts.");
        command.SetAction((parsed, cancellation) => Task.Run(() => Run(parsed, cancellation), cancellation));
        return command;

        void Run(ParseResult parsed, CancellationToken cancellation)
        {
            var options = RiskOptions.Parse(flags.Read(parsed));
            plots.Check(parsed);
            Terminal.Prepare<RiskResult>(parsed);
            var data = input.Read(parsed, cancellation);
            var losses = data.Book.Losses.Total;
            var result = RiskAnalysis.Run(losses, options, cancellation);
            result = result with { Warnings = [.. data.Book.Warnings, .. result.Warnings, .. Hint(losses, options)] };
            plots.Write(parsed, () => TailCharts.Document(data.Source, losses, result));
            Terminal.Print(parsed, result, output => RiskText.Write(output, result));
        }
    }

    private static Warning[] Hint(LossSeries losses, RiskOptions options) =>
        options.LossModel.IsConditional || !SerialDependence.VolatilityClusters(losses.Losses)
            ? []
            :
            [
                new Warning(
                    "volatility-clusters",
                    $"Volatility clusters, and these are long-run figures. For the next {losses.Period.Noun()}, "
                        + "use 'evt forecast'."),
            ];
}
