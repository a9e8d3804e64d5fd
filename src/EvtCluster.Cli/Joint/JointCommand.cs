using System.CommandLine;

namespace EvtCluster.Cli.Joint;

internal static class JointCommand
{
    public static Command Build() =>
        new("joint", "Fit, inspect, sample and stress a model of how assets' extreme losses go together.")
        {
            FitCommand.Build(),
            ShowCommand.Build(),
            SampleCommand.Build(),
            ProbabilityCommand.Build(),
            StressCommand.Build(),
            AggregateCommand.Build(),
        };
}
