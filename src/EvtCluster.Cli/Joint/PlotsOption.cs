using System.CommandLine;
using EvtCluster.Cli.Shell;

namespace EvtCluster.Cli.Joint;

/// <summary>The optional page of a model's charts.</summary>
internal sealed class PlotsOption
{
    private readonly Option<string> path = new("--plots") { Description = "Write the charts to this page.", HelpName = "FILE.html" };

    public PlotsOption(Command command) => command.Add(path);

    public void Check(ParseResult parsed)
    {
        if (parsed.GetValue(path) is { } page)
        {
            OutputFile.Check(page);
        }
    }

    public void Write(ParseResult parsed, Func<string> document)
    {
        if (parsed.GetValue(path) is { } page)
        {
            OutputFile.Write(page, document());
        }
    }
}
