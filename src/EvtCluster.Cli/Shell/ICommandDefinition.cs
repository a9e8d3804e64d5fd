using System.CommandLine;

namespace EvtCluster.Cli.Shell;

/// <summary>A top-level command. Every implementation in this assembly becomes part of <c>evt</c>.</summary>
internal interface ICommandDefinition
{
    Command Build();
}
