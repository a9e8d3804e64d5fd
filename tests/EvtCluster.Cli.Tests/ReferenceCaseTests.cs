namespace EvtCluster.Cli.Tests;

/// <summary>The built <c>evt</c> against answers that were computed without it.</summary>
public sealed class ReferenceCaseTests
{
    private static readonly Dictionary<string, ReferenceCase> Cases = ReferenceCase.In("*-cases.json");

    public static TheoryData<string> Names => [.. Cases.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public async Task A_reference_case_agrees(string name)
    {
        var reference = Cases[name];
        if (reference.Refusal is [_, ..] words)
        {
            (await Evt.RunAsync(reference.Arguments)).AssertRefused(words);
            return;
        }

        reference.AssertAgrees(await Evt.JsonAsync(reference.Arguments));
    }
}
