using System.Text.Json.Nodes;

namespace EvtCluster.Cli.Tests.Risk;

public sealed class RiskCommandTests : IDisposable
{
    private static readonly string[] Danish = ["risk", "samples/danish-fire.csv", "--values", "losses"];
    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("300", "2167", "263.25")]
    [InlineData("100", "Only 3 of 2167", "needs 10")]
    public async Task A_threshold_that_leaves_too_little_is_refused_with_the_numbers(
        string threshold, string count, string limit) =>
        (await Evt.RunAsync([.. Danish, "--threshold", threshold])).AssertRefused(threshold, count, limit);

    [Fact]
    public async Task Constant_data_is_refused_with_its_value() =>
        (await Evt.RunAsync("risk", Losses(Enumerable.Repeat(7.5, 300)), "--values", "losses"))
            .AssertRefused("300", "7.5");

    [Fact]
    public async Task A_shape_above_one_gives_a_VaR_and_a_null_ES_with_the_reason()
    {
        var file = Losses(Enumerable.Range(1, 2000).Select(rank => Math.Pow(rank / 2001.0, -1.5)));
        var result = await Evt.JsonAsync("risk", file, "--values", "losses", "--levels", "0.99", "--delta", "0.01");
        Assert.Equal(1000, (double)result["rows"]![0]!["valueAtRisk"]!, 100.0);
        Assert.Null(result["rows"]![0]!["expectedShortfall"]);
        var shape = FormattableString.Invariant($"The shape is {(double)result["fit"]!["shape"]!:G4}");
        Assert.Contains(shape, (string)result["warnings"]![0]!["message"]!, StringComparison.Ordinal);
        Assert.Contains("heavy tail", (string)result["fit"]!["shapeConvention"]!, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("--threshold auto --ball renyi --order 3", 6)]
    [InlineData("--model gev --block month --return-periods 120", 2)]
    public async Task The_text_and_the_page_state_the_sign_of_the_shape(string flags, int charts)
    {
        var run = await Evt.RunAsync([.. Danish, .. flags.Split(' '), "--plots", scratch.File("plots.html")]);
        var page = await File.ReadAllTextAsync(scratch.File("plots.html"));
        Assert.All([run.Output, page], text =>
            Assert.Contains("A positive shape is a heavy tail", text, StringComparison.Ordinal));
        Assert.Equal(charts, page.Split("<svg").Length - 1);
    }

    [Fact]
    public async Task No_fit_is_refused_or_less_likely_than_the_truth_without_a_warning() =>
        Assert.All(await Rows("fit-reliability", 1500), row => Assert.Equal((0, 0), ((int)row[4]!, (int)row[5]!)));

    [Fact]
    public async Task Profile_intervals_of_VaR_cover_95_times_in_100() =>
        Assert.InRange((await Rows("interval-coverage", 250)).Average(row => (double)row[2]!), 93, 97);

    [Fact]
    public async Task From_twenty_observations_the_extreme_value_semideviation_beats_the_typical_one() =>
        Assert.All(await Rows("arsenault-figure-1", 200), row =>
            Assert.True(Math.Abs((double)row[3]!) < Math.Abs((double)row[4]!)));

    [Fact]
    public async Task The_worst_case_tail_has_the_shape_of_Theorem_1() =>
        Assert.All(await Rows("blanchet-figure-1"), row => Assert.Equal((double)row[5]!, (double)row[4]!, 1e-3));

    [Fact]
    public async Task The_worst_case_covers_the_shifted_Pareto_quantile_at_every_block_size() =>
        Assert.All(
            await Rows("blanchet-example-3"), row => Assert.True((double)row[7]! > 50 + Math.Pow(1000, 1 / 1.1)));

    [Fact]
    public async Task The_St_Petersburg_quantile_is_that_of_its_two_leading_terms() =>
        Assert.Equal(256 - (8 * Math.Log(0.28)), (double)(await Rows("blanchet-example-4", 1))[0][2]!, 1e-5);

    private async Task<JsonNode[]> Rows(string experiment, int? repetitions = null)
    {
        string[] repeats = repetitions is null ? [] : ["--repetitions", $"{repetitions}"];
        var findings = await Evt.JsonAsync(
            ["reproduce", experiment, "--out", scratch.File("findings.html"), .. repeats]);
        return [.. findings["tables"]![0]!["rows"]!.AsArray().Select(row => row!)];
    }

    private string Losses(IEnumerable<double> losses) =>
        scratch.Write(
            "losses.csv", "loss\n" + string.Concat(losses.Select(loss => FormattableString.Invariant($"{loss}\n"))));
}
