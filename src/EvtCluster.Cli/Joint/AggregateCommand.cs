using System.CommandLine;
using EvtCluster.Cli.Shell;
using EvtCluster.Extremes.Dependence;
using EvtCluster.Reports;

namespace EvtCluster.Cli.Joint;

internal static class AggregateCommand
{
    public static Command Build()
    {
        var command = new EvtCommand(
            "aggregate",
            "VaR, ES and worst-case ES of the sum of each large event's largest loss.",
            "evt joint aggregate samples/sector-model.json --threshold 0.05 --blocks 52 --level 0.99 --delta 0.001");
        var input = new ModelInput(command);
        var flags = new FlagSet(command, AggregateOptions.Flags);
        command.SetAction((parsed, cancellation) => Task.Run(
            () =>
            {
                var options = AggregateOptions.Parse(flags.Read(parsed));
                var model = input.Read(parsed);
                var result = AggregateLoss.Of(model, options, cancellation);
                Terminal.Print(parsed, result, text => Write(text, model, result));
            },
            cancellation));
        return command;
    }

    private static void Write(TextWriter text, JointModel model, AggregateResult result)
    {
        var options = result.Options;
        text.WriteLine(
            $"The sum of the events' largest losses above {Figures.Plain(options.Threshold)}, "
            + $"over {BlockWords.Horizon(model, options.Blocks)}, in {model.Unit ?? RiskSummary.NoUnit}. "
            + $"On average there are {Figures.Amount(result.ExpectedCount)} such events.");
        var shown = options.Delta is null ? 3 : 4;
        string[] header = ["level", "VaR", "ES", $"worst-case ES at δ = {Figures.Plain(options.Delta ?? 0)}"];
        string[] row =
        [
            Figures.Percent(options.Level),
            Figures.Amount(result.ValueAtRisk),
            Figures.Amount(result.ExpectedShortfall),
            Figures.Amount(result.RobustExpectedShortfall),
        ];
        text.WriteTable(header[..shown], [row[..shown]]);
        text.WriteWarnings(result.Warnings);
    }
}
