using System.CommandLine;
using System.CommandLine.Parsing;
using EvtCluster.Extremes;

namespace EvtCluster.Cli.Shell;

/// <summary>
/// Gives a command the flags of an options record, and reads them back as the text that the record parses.
/// </summary>
internal sealed class FlagSet
{
    private readonly Dictionary<string, Option> options = [];

    public FlagSet(Command command, IEnumerable<Flag> flags)
    {
        foreach (var flag in flags)
        {
            Option option = flag.Value switch
            {
                FlagValue.Switch => new Option<bool>($"--{flag.Name}"),
                FlagValue.Repeated => new Option<string[]>($"--{flag.Name}") { HelpName = "value" },
                _ => new Option<string>($"--{flag.Name}") { HelpName = "value" },
            };
            option.Description = OptionMentions.AsFlags(flag.Help);
            command.Add(options[flag.Name] = option);
        }
    }

    /// <summary>The flags that were given.</summary>
    public Dictionary<string, string> Read(ParseResult parsed) => options
        .Where(flag => parsed.GetResult(flag.Value) is { Implicit: false })
        .ToDictionary(flag => flag.Key, flag => TextOf(parsed.GetResult(flag.Value)!));

    private static string TextOf(OptionResult given) =>
        given.Tokens.Count == 0 ? "true" : string.Join('\n', given.Tokens.Select(token => token.Value));
}
