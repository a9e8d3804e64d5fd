using System.CommandLine;

namespace EvtCluster.Cli.Shell;

/// <summary>A command that does something, with the example that its help ends on.</summary>
internal sealed class EvtCommand(string name, string description, string example) : Command(name, description)
{
    public string Example { get; } = example;
}
