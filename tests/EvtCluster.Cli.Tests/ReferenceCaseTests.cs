using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace EvtCluster.Cli.Tests;

/// <summary>The built <c>evt</c> against answers that were computed without it.</summary>
public sealed partial class ReferenceCaseTests
{
    private static readonly string Data = Path.Combine(Repository.Root, "tests", "data");

    private static readonly Dictionary<string, JsonNode> Cases = Directory.GetFiles(
        Data, "*-cases.json", SearchOption.AllDirectories)
        .SelectMany(path => JsonNode.Parse(File.ReadAllText(path))!.AsArray())
        .ToDictionary(item => (string)item!["name"]!, item => item!);

    public static TheoryData<string> Names => [.. Cases.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public async Task A_reference_case_agrees(string name)
    {
        var reference = Cases[name];
        string[] arguments =
            [.. Argument().Matches((string)reference["args"]!).Select(word => Located(word.Value.Trim('\'')))];
        if (reference["refused"] is { } words)
        {
            (await Evt.RunAsync(arguments)).AssertRefused(Texts(words));
            return;
        }

        var answer = await Evt.JsonAsync(arguments);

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
