using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace EvtCluster.Tests;

/// <summary>A command whose answer was computed without EvtCluster.</summary>
internal sealed partial class ReferenceCase(JsonNode reference)
{
    private static readonly string Data = Path.Combine(Repository.Root, "tests", "data");

    /// <summary>With each file's full path. The test is skipped where a file is absent.</summary>
    public string[] Arguments =>
        [.. Argument().Matches((string)reference["args"]!).Select(word => Located(word.Value.Trim('\'')))];

    /// <summary>What its refusal must say; empty if it must succeed.</summary>
    public string[] Refusal => Texts(reference["refused"]);

    /// <summary>The cases of the files that match these patterns, by name.</summary>
    public static Dictionary<string, ReferenceCase> In(params string[] patterns) => patterns
        .SelectMany(pattern => Directory.GetFiles(Data, pattern, SearchOption.AllDirectories))
        .SelectMany(path => JsonNode.Parse(File.ReadAllText(path))!.AsArray())
        .ToDictionary(item => (string)item!["name"]!, item => new ReferenceCase(item!));

    public void AssertAgrees(JsonNode answer)
    {
        var codes = (answer["warnings"]?.AsArray() ?? []).Select(warning => (string)warning!["code"]!).ToList();
        Assert.Empty(Texts(reference["warns"]).Except(codes));
        Assert.Empty(Texts(reference["quiet"]).Intersect(codes));
        Assert.All(reference["expect"]?.AsObject() ?? [], expected =>
            AssertAgrees(expected.Key, expected.Value!, answer, (double)reference["tolerance"]!));
    }

    private static void AssertAgrees(string path, JsonNode expected, JsonNode answer, double tolerance)
    {
        var found = path.Split('.')
            .Aggregate(answer, (node, step) => int.TryParse(step, out var i) ? node[i]! : node[step]!);
        if (expected.AsValue().TryGetValue<string>(out var text))
        {
            Assert.Equal(text, (string?)found);
            return;
        }

        var allowed = path switch
        {
            "observations" or "fit.exceedances" or "fit.blocks" => 0,
            "fit.shape" => tolerance,
            "fit.logLikelihood" => 1e-4,
            _ => tolerance * Math.Abs((double)expected),
        };
        Assert.Equal((double)expected, (double)found, allowed);
    }

    private static string[] Texts(JsonNode? list) => [.. list?.AsArray().Select(item => (string)item!) ?? []];

    private static string Located(string argument)
    {
        if (argument.Split('/', 2) is not [_, var file])
        {
            return argument;
        }

        return Array.Find([Repository.Sample(file), Path.Combine(Data, "cases", file)], File.Exists)
            ?? Repository.OutsideData(file);
    }

    [GeneratedRegex(@"'[^']*'|\S+")]
    private static partial Regex Argument();
}
