using System.CommandLine;
using EvtCluster.Cli.Shell;
using EvtCluster.Extremes.Dependence;
using EvtCluster.Reports;

namespace EvtCluster.Cli.Joint;

internal static class ProbabilityCommand
{
    public static Command Build()
    {
        var command = new EvtCommand(
            "prob",
            "The probability of a joint event, and its worst case under model error.",
            "evt joint prob samples/three-asset-model.json --together 20,30,50 --delta 0.01");
        var input = new ModelInput(command);
        var flags = new FlagSet(command, JointQuery.Flags);
        command.SetAction((parsed, cancellation) => Task.Run(
            () =>
            {
                var query = JointQuery.Parse(flags.Read(parsed));
                var model = input.Read(parsed);
                var result = JointProbability.Of(model, query, cancellation);
                Terminal.Print(parsed, result, text => Write(text, model, result));
            },
            cancellation));
        return command;
    }

    private static void Write(TextWriter text, JointModel model, JointProbabilityResult result)
    {
        var query = result.Options;
        var question = query.Event switch
        {
            JointEvent.Below => "Every maximum stays below its threshold",
            JointEvent.Any => "At least one maximum exceeds its threshold",
            JointEvent.All => "Every maximum exceeds its threshold",
            JointEvent.Together => "One event exceeds every threshold",
            _ => $"One event's losses sum to more than {Figures.Plain(query.Thresholds[0].Loss)}",
        };
        var condition = query.Given.Count == 0 ? "" : ", given that the --given maxima exceed theirs";
        text.WriteLine($"{question}, over {BlockWords.Horizon(model, query.Blocks)}{condition}");

        var robust = result.RobustProbability is not null;
        string[] Row(string name, string nominal, string worst) => robust ? [name, nominal, worst] : [name, nominal];
        List<string[]> rows =
            [Row("probability", Precisely(result.Probability, "–"), Precisely(result.RobustProbability, "–"))];
        if (result.Warnings.All(warning => warning.Code != JointProbability.NoCount))
        {
            var (nominal, worst) = (Precisely(result.ExpectedCount, "∞"), Precisely(result.RobustExpectedCount, "∞"));
            rows.Add(Row("mean number of events", nominal, worst));
        }

        text.WriteTable(Row("", "nominal", "worst case"), rows);
        if (robust)
        {
            var unit = query.Event == JointEvent.Below
                ? "units of arrival time"
                : $"{model.Unit ?? RiskSummary.NoUnit}, in the {query.Norm} norm";
            text.WriteLine($"The worst case is within δ = {Figures.Plain(query.Delta!.Value)} {unit}.");
        }

        text.WriteWarnings(result.Warnings.Where(warning => warning.Code != JointProbability.NoCount));
    }

    // Six digits, so that a CDF near 1 still shows its tail.
    private static string Precisely(double? value, string missing) =>
        value is { } known ? Figures.Plain(known) : missing;
}
