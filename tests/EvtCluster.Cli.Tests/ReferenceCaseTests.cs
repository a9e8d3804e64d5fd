using System.Text.Json.Nodes;

namespace EvtCluster.Cli.Tests;

/// <summary>The built <c>evt</c> against answers that were computed without it.</summary>
public sealed class ReferenceCaseTests
{
    private static readonly Dictionary<string, JsonNode> Cases =
        JsonNode.Parse(File.ReadAllText(Path.Combine(Repository.Root, "tests", "data", "reference-cases.json")))!
            .AsArray().ToDictionary(item => (string)item!["name"]!, item => item!);

    public static TheoryData<string> Names => [.. Cases.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public async Task A_reference_case_agrees(string name)
    {
        var (reference, tolerance) = (Cases[name], (double)Cases[name]["tolerance"]!);

        var answer = await Evt.JsonAsync([.. ((string)reference["args"]!).Split(' ').Select(Located)]);

        Assert.All(reference["expect"]!.AsObject(), expected =>
        {
            var found = expected.Key.Split('.')
                .Aggregate(answer, (node, step) => int.TryParse(step, out var i) ? node[i]! : node[step]!);
            var wanted = (double)expected.Value!;
            var allowed = expected.Key switch
            {
                "observations" or "fit.exceedances" or "fit.blocks" => 0,
                "fit.shape" => tolerance,
                "fit.logLikelihood" => 1e-4,
                _ => tolerance * Math.Abs(wanted),
            };
            Assert.Equal(wanted, (double)found, allowed);
        });
    }

    private static string Located(string argument) => argument.Split('/', 2) is [_, var file]
        ? File.Exists(Repository.Sample(file)) ? Repository.Sample(file) : Repository.OutsideData(file)
        : argument;
}
