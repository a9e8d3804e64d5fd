namespace EvtCluster.Cli.Tests.Forecasting;

public sealed class ForecastCommandTests : IDisposable
{
    private static readonly string[] Sample =
        ["samples/dow30-prices.csv", "--values", "prices", "--positions", "samples/dow30-book.csv"];

    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    // The figures are those of tests/peers/forecast.py.
    [Fact]
    public async Task The_summary_fits_one_screen_and_the_details_follow_it()
    {
        var summary = (await Evt.RunAsync(["forecast", .. Sample])).Output;
        var details = await Evt.RunAsync(["forecast", .. Sample, "--details", "--plots", scratch.File("page.html")]);

        Assert.InRange(summary.Split('\n').Length, 10, 24);
        Assert.All(summary.Split('\n'), line => Assert.InRange(line.Length, 0, 100));
        Assert.All(
            [
                "day after 2001-01-02",
                "768,577",
                "967,055",
                "1,176,016",
                "1,609,803",
                "663,329",
                "14 of 1,528 days",
                "calibrated",
            ],
            words => Assert.Contains(words, summary, StringComparison.Ordinal));
        Assert.StartsWith(summary, details.Output, StringComparison.Ordinal);
        Assert.Contains("Kupiec", details.Output, StringComparison.Ordinal);
        Assert.Contains("1,176,016", await File.ReadAllTextAsync(scratch.File("page.html")), StringComparison.Ordinal);
    }

    [Fact]
    public async Task One_series_with_a_short_record_has_two_rungs_and_no_green_light()
    {
        var run = await Evt.RunAsync(
            "forecast", "samples/dow30-prices.csv", "--values", "prices", "--column", "XOM", "--as-of", "1992-02-28");

        Assert.Contains("too short: ", run.Output, StringComparison.Ordinal);
        Assert.Contains("fractions of the value held", run.Output, StringComparison.Ordinal);
        Assert.DoesNotContain("diversification", run.Output, StringComparison.Ordinal);
    }

    [Fact]
    public async Task The_JSON_has_the_fields_that_scripts_rely_on()
    {
        var result = await Evt.JsonAsync(["forecast", .. Sample, "--levels", "0.99", "--dependence-delta", "500"]);

        Assert.Equal("2001-01-02", (string)result["asOf"]!);
        Assert.Equal(967_055.228 + 25_000, (double)result["rows"]![0]!["worstDependenceShortfall"]!, 1.0);
        Assert.Equal("1997-10-24", (string)result["dependence"]!["from"]!);
        Assert.Equal(663_329.146, (double)result["stressed"]!["expectedShortfall"]!, 0.01);
        Assert.Equal(913_364.995, (double)result["worstDays"]![0]!["loss"]!, 0.01);
        Assert.Equal(
            967_055.228, result["contributions"]!.AsArray().Sum(share => (double)share!["contribution"]!), 1.0);
        Assert.Equal(
            (14, "green"), ((int)result["backtest"]!["breaches"]!, (string)result["backtest"]!["trafficLight"]!));
    }

    [Fact]
    public async Task A_long_run_figure_points_to_the_forecast_where_volatility_clusters()
    {
        var market = await Evt.RunAsync(["risk", .. Sample]);
        var claims = await Evt.RunAsync("risk", "samples/danish-fire.csv", "--values", "losses");

        Assert.Single(market.Output.Split('\n'), line => line.Contains("evt forecast", StringComparison.Ordinal));
        Assert.DoesNotContain("evt forecast", claims.Output, StringComparison.Ordinal);
    }
}
