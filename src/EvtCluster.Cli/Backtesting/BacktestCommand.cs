using System.CommandLine;
using EvtCluster.Cli.Input;
using EvtCluster.Cli.Shell;
using EvtCluster.Extremes.Backtesting;
using EvtCluster.Reports;

namespace EvtCluster.Cli.Backtesting;

internal static class BacktestCommand
{
    public static Command Build()
    {
        var command = new EvtCommand(
            "backtest",
            "Walk a model forward through the data, and test its VaR and ES against the losses that followed.",
            "evt backtest samples/dow30-prices.csv --values prices --positions "
            + "samples/dow30-book.csv --model garch-pot");
        var (input, flags) = (new DataInput(command), new FlagSet(command, BacktestOptions.Flags));
        var page = new Option<string>("--out")
        {
            Description = "Also write a page with the chart of losses against forecasts.",
        };
        command.Add(page);
        command.SetAction((parsed, cancellation) => Task.Run(() => Run(parsed, cancellation), cancellation));
        return command;

        void Run(ParseResult parsed, CancellationToken cancellation)
        {
            var (options, path) = (BacktestOptions.Parse(flags.Read(parsed)), parsed.GetValue(page));
            if (path is not null)
            {
                OutputFile.Check(path);
            }

            var data = input.Read(parsed, cancellation);
            var result = Backtest.Run(data.Book.Losses.Total, options, cancellation);
            result = result with { Warnings = [.. data.Book.Warnings, .. result.Warnings] };
            if (path is not null)
            {
                OutputFile.Write(
                    path, Page.Document($"Backtest of {data.Column ?? data.Source}", BacktestCharts.Section(result)));
            }

            Terminal.Print(parsed, result, output => Describe(output, result));
        }
    }

    private static void Describe(TextWriter output, BacktestResult result)
    {
        var unit = result.Unit is null ? "" : $" Amounts are in {result.Unit}.";
        output.WriteLine($"{BacktestTable.Setting(result)}{unit}\n");
        output.WriteTable(BacktestTable.Header(result), BacktestTable.Rows(result));
        output.WriteLine($"\n{BacktestTable.Verdict(result)}");
        output.WriteWarnings(result.Warnings);
    }
}
