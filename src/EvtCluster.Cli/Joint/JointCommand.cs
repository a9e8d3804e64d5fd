using System.CommandLine;

namespace EvtCluster.Cli.Joint;

internal static class JointCommand
{
    public static Command Build() =>
        new("joint", "Fit, test, inspect, sample and stress a model of how assets' extreme losses go together.")
        {
            FitCommand.Build(),
            JointBacktestCommand.Build(),
            ShowCommand.Build(),
            SampleCommand.Build(),
            ProbabilityCommand.Build(),
            StressCommand.Build(),
            AggregateCommand.Build(),
        };
}
