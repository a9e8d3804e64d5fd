using System.CommandLine;
using EvtCluster.Cli.Input;
using EvtCluster.Cli.Risk;
using EvtCluster.Cli.Shell;
using EvtCluster.Extremes;
using EvtCluster.Extremes.Forecasting;
using EvtCluster.Reports;

namespace EvtCluster.Cli.Forecasting;

internal static class ForecastCommand
{
    public static Command Build()
    {
        var command = new EvtCommand(
            "forecast",
            "How much a book can lose tomorrow: by the model, if its tail is wrong, and if diversification fails.",
            "evt forecast samples/dow30-prices.csv --values prices --positions samples/dow30-book.csv");
        var (input, flags) = (new DataInput(command), new FlagSet(command, ForecastOptions.Table));
        var details = new Option<bool>("--details")
        {
            Description = "Also print the worst days, every contribution, the fit and the backtest's tests.",
        };
        command.Add(details);
        var plots = new PlotsOption(command, "Write a page with the ladder and the past forecasts against losses.");
        command.SetAction((parsed, cancellation) => Task.Run(() => Run(parsed, cancellation), cancellation));
        return command;

        void Run(ParseResult parsed, CancellationToken cancellation)
        {
            var options = ForecastOptions.Parse(flags.Read(parsed));
            plots.Check(parsed);
            Terminal.Prepare<ForecastResult>(parsed);
            var data = input.Read(parsed, cancellation);
            var result = Forecast.Run(data.Book.Losses, options, cancellation);
            result = result with { Warnings = [.. data.Book.Warnings, .. result.Warnings] };
            plots.Write(parsed, () => ForecastSection.Document(data.Source, result));
            Terminal.Print(parsed, result, output =>
            {
                ForecastText.WriteSummary(output, result, result.Unit is null ? LossUnits(data) : null);
                if (parsed.GetValue(details))
                {
                    ForecastText.WriteDetails(output, result);
                }

                output.WriteClosingWarnings(result.Warnings);
            });
        }
    }

    private static string LossUnits(LoadedData data) => data switch
    {
        { Values: ValueKind.Pnl or ValueKind.Losses } => "those of the file's values, times any exposures",
        { Positions: null } => "fractions of the value held, so 0.01 is 1%",
        _ => "the exposures' currency, which --base names",
    };
}
