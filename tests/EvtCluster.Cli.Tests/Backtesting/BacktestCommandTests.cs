namespace EvtCluster.Cli.Tests.Backtesting;

public class BacktestCommandTests
{
    private static readonly string[] SampleBook =
        ["samples/dow30-prices.csv", "--values", "prices", "--positions", "samples/dow30-book.csv"];

    [Theory]
    [InlineData("historical", 30, "yellow")]
    [InlineData("pot", 24, "yellow")]
    [InlineData("garch-pot", 19, "green")]
    public async Task The_equally_weighted_dow_has_the_known_breaches(string model, int breaches, string zone)
    {
        using var folder = new ScratchFolder();
        var stocks = File.ReadLines(Repository.Sample("dow30-prices.csv")).First().Split(',').Skip(1);
        var book = folder.Write("book.csv", "asset,exposure\n" + string.Concat(stocks.Select(stock => $"{stock},1\n")));

        var result = await Evt.JsonAsync([
            "backtest", .. SampleBook[..^1], book, "--model", model,
            "--level", "0.99", "--window", "1000", "--refit", "50", "--threshold-quantile", "0.9"]);

        Assert.Equal(
            (1528, breaches, zone),
            ((int)result["forecasts"]!, (int)result["breaches"]!, (string)result["trafficLight"]!));
        Assert.Equal(model == "garch-pot", (double)result["kupiec"]!["pValue"]! > 0.05);
        Assert.InRange((double)result["christoffersen"]!["pValue"]!, 0.05, 1);
        Assert.Equal(
            model == "historical",
            result["warnings"]!.AsArray().Any(warning => (string)warning!["code"]! == "unused-option"));
    }

    [Fact]
    public async Task The_recommended_delta_can_be_typed_into_a_backtest_with_a_chart()
    {
        using var folder = new ScratchFolder();
        var advice = (await Evt.JsonAsync(["calibrate", .. SampleBook, "--adversaries", "unconstrained"]))["renyi"]!;

        var run =
            await Evt.RunAsync(
                [
                    "backtest",
                    .. SampleBook,
                    "--delta",
                    advice["delta"]!.ToJsonString(),
                    "--out",
                    folder.File("page.html"),
                ]);

        Assert.Matches($@"Breaches \(15\.3 due\) +{advice["nominalBreaches"]} +{advice["breaches"]}\n", run.Output);
        var page = await File.ReadAllTextAsync(folder.File("page.html"), TestContext.Current.CancellationToken);
        Assert.All(["<svg", "Worst-case VaR", "Breach of both"], words =>
            Assert.Contains(words, page, StringComparison.Ordinal));
    }

    [Fact]
    public async Task Short_data_is_refused_by_backtest_and_explained_by_calibrate()
    {
        using var folder = new ScratchFolder();
        string[] data = [folder.Write("short.csv", "loss\n1\n3\n2\n5\n"), "--values", "losses"];

        (await Evt.RunAsync(["backtest", .. data])).AssertRefused("4 losses", "--window");
        var run = await Evt.RunAsync(["calibrate", .. data]);

        Assert.Equal(0, run.ExitCode);
        Assert.Contains("The data cannot tell", run.Output, StringComparison.Ordinal);
    }
}
