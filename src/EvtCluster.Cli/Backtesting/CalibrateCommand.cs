using System.CommandLine;
using EvtCluster.Cli.Input;
using EvtCluster.Cli.Shell;
using EvtCluster.Extremes;
using EvtCluster.Extremes.Backtesting;
using EvtCluster.Reports;

namespace EvtCluster.Cli.Backtesting;

internal static class CalibrateCommand
{
    public static Command Build()
    {
        var command = new EvtCommand(
            "calibrate",
            "Choose δ from the data: the smallest that would have covered losses which the models had not seen.",
            "evt calibrate samples/dow30-prices.csv --values prices --positions samples/dow30-book.csv");
        var (input, flags) = (new DataInput(command), new FlagSet(command, CalibrationOptions.Flags));
        command.SetAction((parsed, cancellation) => Task.Run(() => Run(parsed, cancellation), cancellation));
        return command;

        void Run(ParseResult parsed, CancellationToken cancellation)
        {
            var options = CalibrationOptions.Parse(flags.Read(parsed));
            var book = input.Read(parsed, cancellation).Book;
            var result = Calibration.Run(book.Losses, options, cancellation);
            result = result with { Warnings = [.. book.Warnings, .. result.Warnings] };
            Terminal.Print(parsed, result, output => Describe(output, result));
        }
    }

    private static void Describe(TextWriter output, CalibrationResult result)
    {
        var (renyi, model) = (result.Renyi, result.Options.Backtest.ModelName);
        output.WriteLine(
            $"Rényi ball of order {Figures.Plain(renyi.Order)} about the {model} model: {Choice(renyi.Delta)}");
        output.WriteLine($"  {renyi.Reason}");
        if (renyi.Capital is { } cost)
        {
            var inUnit = result.Unit is null ? "" : $", in {result.Unit}";
            output.WriteLine();
            output.WriteTable(
                [$"Today, at {Figures.Percent(renyi.Level)}{inUnit}", "Model", "With the ball", "Extra", "Rise"],
                [
                    Row("VaR", cost.ValueAtRisk, cost.RobustValueAtRisk),
                    Row("ES", cost.ExpectedShortfall, cost.RobustExpectedShortfall),
                ]);
        }

        foreach (var advice in result.Adversaries)
        {
            var name = OptionText.Name(advice.Adversary);
            var horizon = BlockWords.Horizon(result.Options.Block, result.NextBlock);
            var budget = Choice(advice.Delta) + (advice.Delta > 0 && result.Unit is { } unit ? $" {unit}" : "");
            output.WriteLine($"\nAdversary {name}, {Figures.Percent(advice.Level)} stress ES of {horizon}: {budget}");
            output.WriteLine($"  {advice.Reason}");
        }

        output.WriteWarnings(result.Warnings);
    }

    private static string Choice(double? delta) => delta is { } radius ? $"δ = {Figures.Plain(radius)}" : "no δ";

    private static string[] Row(string name, double? nominal, double? robust) =>
        [
            name,
            Figures.Amount(nominal),
            Figures.Amount(robust, "–"),
            Figures.Amount(robust - nominal, "–"),
            Figures.Rise(nominal, robust),
        ];
}
