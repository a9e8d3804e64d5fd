using System.CommandLine;
using EvtCluster.Cli.Input;
using EvtCluster.Cli.Shell;
using EvtCluster.Extremes.Backtesting.Joint;
using EvtCluster.Reports;

namespace EvtCluster.Cli.Joint;

internal static class JointBacktestCommand
{
    public static Command Build()
    {
        var command = new EvtCommand(
            "backtest",
            "Walk a joint model forward, and test its VaR and ES of the stress loss against the blocks that followed.",
            "evt joint backtest samples/dow30-prices.csv --values prices --positions samples/dow30-book.csv --filter");
        var (input, flags) = (new DataInput(command), new FlagSet(command, JointBacktestOptions.Flags));
        var plots = new PlotsOption(command, "Write a page with the chart of stress losses against forecasts.");

        // The name that evt backtest has for it.
        command.Options[^1].Aliases.Add("--out");
        command.SetAction((parsed, cancellation) => Task.Run(() => Run(parsed, cancellation), cancellation));
        return command;

        void Run(ParseResult parsed, CancellationToken cancellation)
        {
            var options = JointBacktestOptions.Parse(flags.Read(parsed));
            plots.Check(parsed);
            var data = input.Read(parsed, cancellation);
            var result = JointBacktest.Run(data.Book.Losses, options, cancellation);
            result = result with { Warnings = [.. data.Book.Warnings, .. result.Warnings] };
            plots.Write(
                parsed, () => Page.Document($"Joint backtest of {data.Source}", JointBacktestSection.Of(result)));
            Terminal.Print(parsed, result, output => JointBacktestText.Write(output, result));
        }
    }
}
