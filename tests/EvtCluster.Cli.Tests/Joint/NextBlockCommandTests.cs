namespace EvtCluster.Cli.Tests.Joint;

public sealed class NextBlockCommandTests
{
    private static readonly string[] Sample =
        ["samples/dow30-prices.csv", "--values", "prices", "--positions", "samples/dow30-book.csv"];

    // A separate implementation had 12 breaches, where 15.3 were due.
    [Fact]
    public async Task The_filtered_model_passes_its_backtest_on_the_sample_and_the_raw_one_fails()
    {
        string[] walk = ["joint", "backtest", .. Sample, "--block", "5", "--window", "200", "--refit", "50"];

        var filtered = await Evt.JsonAsync([.. walk, "--filter", "--adversary", "unconstrained", "--delta", "2000"]);
        var raw = await Evt.RunAsync(walk);

        Assert.Equal((305, "green"), ((int)filtered["forecasts"]!, (string?)filtered["trafficLight"]));
        Assert.InRange((int)filtered["nominal"]!["breaches"]!, 11, 13);
        Assert.InRange((int)filtered["breaches"]!, 1, 9);
        Assert.Contains("are too many", raw.Output, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_model_of_desks_says_which_week_it_is_for_and_so_does_its_worst_case()
    {
        using var folder = new ScratchFolder();
        var (model, worst) = (folder.File("model.json"), folder.File("worst.json"));
        var book = folder.Write("book.csv", "asset,exposure,desk\nJPM,1e6,banks\nC,-1e6,banks\nIBM,1e6,tech\n");
        await Evt.JsonAsync(
            "joint", "fit", "samples/dow30-prices.csv", "--values", "prices", "--positions", book, "--filter",
            "--by", "desk", "--as-of", "1998-10-02", "--out", model);

        var cell = await Evt.JsonAsync("joint", "stress", model, "--delta", "1000", "--out", worst);
        var shown = await Evt.RunAsync("joint", "show", worst);

        Assert.Equal(["banks", "tech"], cell["names"]!.AsArray().Select(name => (string?)name));
        Assert.Equal("1998-10-02", (string?)cell["nextBlock"]!["after"]);
        Assert.StartsWith("The model of the week after 1998-10-02.", shown.Output, StringComparison.Ordinal);
    }
}
