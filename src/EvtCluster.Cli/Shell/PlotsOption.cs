using System.CommandLine;

namespace EvtCluster.Cli.Shell;

/// <summary>The optional page of a command's charts.</summary>
internal sealed class PlotsOption
{
    private readonly Option<string> path;

    public PlotsOption(Command command, string description = "Write the charts to this page.")
    {
        path = new("--plots") { Description = description, HelpName = "FILE.html" };
        command.Add(path);
    }

    public bool IsGiven(ParseResult parsed) => parsed.GetValue(path) is not null;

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
