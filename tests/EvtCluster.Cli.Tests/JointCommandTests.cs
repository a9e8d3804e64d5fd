namespace EvtCluster.Cli.Tests;

public sealed class JointCommandTests : IDisposable
{
    private const string ThreeAssets = "samples/three-asset-model.json";

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task A_fitted_book_can_be_shown_sampled_and_queried()
    {
        var (model, page, scenarios) = (folder.File("book.json"), folder.File("book.html"), folder.File("weeks.csv"));
        var fit = await Evt.JsonAsync(
            "joint", "fit", "samples/dow30-prices.csv", "--values", "prices", "--positions", "samples/dow30-book.csv",
            "--out", model, "--plots", page);
        Assert.Equal("week", (string?)fit["options"]!["block"]);
        Assert.Equal(
            (double)fit["dataTailDependence"]![0]![1]!, (double)fit["summary"]!["tailDependence"]![0]![1]!, 0.02);
        Assert.Contains("Groups that crash together", File.ReadAllText(page), StringComparison.Ordinal);

        var shown = await Evt.JsonAsync("joint", "show", model);
        Assert.Equal(fit["summary"]!.ToJsonString(), shown.ToJsonString());

        await Evt.JsonAsync("joint", "sample", model, "--count", "20000", "--out", scenarios);
        var both = Repository.Column(scenarios, 0).Zip(Repository.Column(scenarios, 1))
            .Count(row => row.First > 9e4 && row.Second > 8e4);
        var answer = await Evt.JsonAsync("joint", "prob", model, "--all", "JPM=9e4,C=8e4");
        Assert.Equal(20_000 * (double)answer["probability"]!, both, 4 * Math.Sqrt(both));
    }

    [Fact]
    public async Task A_probability_and_its_worst_case_are_printed_with_the_budgets_unit()
    {
        var run = await Evt.RunAsync("joint", "prob", ThreeAssets, "--below", "20,30,50", "--delta", "0.01");
        Assert.Matches(@"probability +0\.937067 +0\.803544", run.Output);
        Assert.Contains("arrival time", run.Output, StringComparison.Ordinal);
    }

    [Fact]
    public async Task The_aggregates_worst_case_adds_the_budget_over_the_tail()
    {
        var result = await Evt.JsonAsync(
            "joint", "aggregate", "samples/sector-model.json", "--threshold", "0.05", "--delta", "0.001");
        Assert.Equal((double)result["expectedShortfall"]! + 0.1, (double)result["robustExpectedShortfall"]!, 1e-12);
    }

    [Theory]
    [InlineData("[0.5, 0, 0.1]", "[0.5, -0.1, 0.1]", "negative")]
    [InlineData("[0.5, 0, 0.1]", "[0.6, 0, 0.1]", "sums to 1.1")]
    [InlineData("\"format\": 1", "\"format\": 7", "newer")]
    public async Task A_faulty_model_is_refused_and_nothing_is_written(string good, string bad, string cause)
    {
        var text = File.ReadAllText(Path.Combine(Repository.Root, ThreeAssets))
            .Replace(good, bad, StringComparison.Ordinal);
        var run = await Evt.RunAsync(
            "joint", "sample", folder.Write("faulty.json", text), "--count", "5", "--out", folder.File("draws.csv"));
        run.AssertRefused("faulty.json", cause);
        Assert.False(File.Exists(folder.File("draws.csv")));
    }

    [Fact]
    public async Task Weekly_maxima_predict_later_months_about_as_well_by_the_dMNN_as_by_CFG()
    {
        var findings = await Evt.JsonAsync(
            "reproduce", "hasan-table-2", "samples/dow30-prices.csv", "--repetitions", "10", "--out",
            folder.File("table.html"));
        Assert.All(findings["tables"]![0]!["rows"]!.AsArray(), row =>
            Assert.InRange((double)row![4]! / (double)row[2]!, 0.5, 2));
    }
}
