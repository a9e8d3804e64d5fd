using System.Text.Json;
using System.Text.RegularExpressions;

namespace EvtCluster.Extremes;

/// <summary>
/// A message mentions an option in backticks, alone or with a value: <c>`threshold-quantile`</c>, <c>`model=pot`</c>.
/// That form is plain text, so it survives the store and the network, and each edge words it in its users' terms.
/// </summary>
internal static partial class OptionMentions
{
    /// <summary>The name of the first option that the message mentions, if any.</summary>
    public static string? First(string message) =>
        Mention().Match(message) is { Success: true } found ? NameOf(found) : null;

    /// <summary>As the command line spells options.</summary>
    public static string AsFlags(string message) => Reword(message, name => "--" + name, " ", quotes: ("", ""));

    /// <summary>As query parameters and JSON fields: <c>`thresholdQuantile`</c>.</summary>
    public static string AsParameters(string message) => Reword(message, Parameter, "=", quotes: ("`", "`"));

    /// <summary>As a form labels its fields: “threshold quantile”, “model: pot”.</summary>
    public static string AsLabels(string message) =>
        Reword(message, name => name.Replace('-', ' '), ": ", quotes: ("“", "”"));

    public static string Parameter(string name) =>
        string.Concat(name.Split('-').Select((word, place) => place == 0 ? word : Capitalised(word)));

    private static string Capitalised(string word) => char.ToUpperInvariant(word[0]) + word[1..];

    private static string NameOf(Match mention) => JsonNamingPolicy.KebabCaseLower.ConvertName(mention.Groups[1].Value);

    private static string Reword(
        string message, Func<string, string> spell, string beforeValue, (string Open, string Close) quotes)
    {
        // Most text mentions nothing, and a short command should not pay for starting the pattern.
        return message.Contains('`', StringComparison.Ordinal) ? Mention().Replace(message, Worded) : message;

        string Worded(Match mention)
        {
            var value = mention.Groups[2].Success ? beforeValue + mention.Groups[2].Value : "";
            return quotes.Open + spell(NameOf(mention)) + value + quotes.Close;
        }
    }

    // Users' own text is always in single quotes, and a backtick that touches one is theirs.
    [GeneratedRegex(@"(?<!')`([a-z][a-zA-Z]*(?:-[a-z]+)*)(?:=([^`\n]+))?`(?!'(?!s\b))")]
    private static partial Regex Mention();
}
