using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace EvtCluster.Cli.Shell;

/// <summary>Assembles <c>evt</c> from its commands.</summary>
internal static class CommandTree
{
    private static readonly Dictionary<string, Func<Command>> Commands = new()
    {
        ["forecast"] = Forecasting.ForecastCommand.Build,
        ["report"] = Reporting.ReportCommand.Build,
        ["risk"] = Risk.RiskCommand.Build,
        ["backtest"] = Backtesting.BacktestCommand.Build,
        ["calibrate"] = Backtesting.CalibrateCommand.Build,
        ["joint"] = Joint.JointCommand.Build,
        ["inspect"] = Inspect.InspectCommand.Build,
        ["reproduce"] = Reproduce.ReproduceCommand.Build,
        ["serve"] = Serving.ServeCommand.Build,
        ["dataset"] = Remote.DatasetCommand.Build,
        ["portfolio"] = Remote.PortfolioCommand.Build,
        ["job"] = Remote.JobCommand.Build,
        ["schedule"] = Remote.ScheduleCommand.Build,
        ["webhook"] = Remote.WebhookCommand.Build,
        ["key"] = Remote.KeyCommand.Build,
        ["cluster"] = Remote.ClusterCommand.Build,
    };

    /// <param name="first">
    /// The first argument. If it names a command, the others are not built, which would load the cluster's code.
    /// </param>
    public static RootCommand Build(string? first)
    {
        var root = new RootCommand(
            "Tail risk from extreme value models, and how bad it can be if the model is wrong.") { Terminal.Json };
        foreach (var build in Commands.TryGetValue(first ?? "", out var named) ? [named] : Commands.Values.ToArray())
        {
            root.Add(build());
        }

        var help = root.Options.OfType<HelpOption>().Single();
        help.Action = new HelpWithExample((HelpAction)help.Action!);
        return root;
    }

    public static string NameOf(ParseResult parsed) => NameOf(parsed.CommandResult.Command);

    private static string NameOf(Command command) =>
        command.Parents.FirstOrDefault() is Command parent ? $"{NameOf(parent)} {command.Name}" : "evt";

    private sealed class HelpWithExample(HelpAction help) : SynchronousCommandLineAction
    {
        public override bool ClearsParseErrors => true;

        public override int Invoke(ParseResult parseResult)
        {
            var exitCode = help.Invoke(parseResult);
            var examples = Examples(parseResult.CommandResult.Command);
            parseResult.InvocationConfiguration.Output.WriteLine($"Example:\n  {string.Join("\n  ", examples)}");
            return exitCode;
        }

        private static IEnumerable<string> Examples(Command command) =>
            command is EvtCommand leaf
                ? [leaf.Example]
                : command.Subcommands.SelectMany(child => Examples(child).Take(1));
    }
}
