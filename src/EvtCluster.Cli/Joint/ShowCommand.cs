using System.CommandLine;
using EvtCluster.Cli.Shell;
using EvtCluster.Extremes.Dependence;
using EvtCluster.Reports;

namespace EvtCluster.Cli.Joint;

internal static class ShowCommand
{
    public static Command Build()
    {
        var command = new EvtCommand(
            "show",
            "A model's margins, tail dependence, extremal coefficients and the groups that crash together.",
            "evt joint show samples/sector-model.json --plots sectors.html");
        var input = new ModelInput(command);
        var plots = new PlotsOption(command);
        command.SetAction(parsed =>
        {
            var model = input.Read(parsed);
            var summary = JointSummary.Of(model);
            plots.Write(parsed, () => DependenceCharts.Document(input.Source(parsed), model));
            Terminal.Print(parsed, summary, text =>
            {
                ModelText.Write(text, summary);
                text.WriteWarnings(summary.Warnings);
            });
        });
        return command;
    }
}
