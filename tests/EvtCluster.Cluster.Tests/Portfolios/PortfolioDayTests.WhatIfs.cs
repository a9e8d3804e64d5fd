using System.Net;
using static EvtCluster.Cluster.Tests.SamplePrices;

namespace EvtCluster.Cluster.Tests;

public sealed partial class PortfolioDayTests
{
    [Fact]
    public async Task A_what_if_saves_nothing_and_shows_what_saving_its_patch_then_gives()
    {
        await Api.PutBookAsync("tried", limits: new { forecastExpectedShortfall = 1e6 }, rows: Rows);
        var trade = new { positions = new { GE = (int?)null, KO = 9e7, AA = -1e5 } };
        var before = await Api.GetAsync("portfolios/tried");

        var tried = await Api.CallAsync("POST", "portfolios/tried/forecast/what-if", trade);

        Assert.Equal(before.ToJsonString(), (await Api.GetAsync("portfolios/tried")).ToJsonString());
        Assert.Equal(["kept"], Strings(tried["before"]!["limits"], "state"));
        Assert.Equal(["breached"], Strings(tried["after"]!["limits"], "state"));
        await Api.CallAsync("PATCH", "portfolios/tried", trade);
        Assert.Equal(
            (await Api.GetAsync("portfolios/tried/forecast"))["rows"]!.ToJsonString(),
            tried["after"]!["forecast"]!["rows"]!.ToJsonString());
        await Api.AssertRefusedAsync(
            HttpStatusCode.BadRequest,
            "changes only",
            "POST",
            "portfolios/tried/forecast/what-if",
            new { dataset = "x" });
    }

    [Theory]
    [InlineData("explain")]
    [InlineData("hedges")]
    public async Task A_tail_s_share_is_not_taken_for_a_level(string query)
    {
        await Api.PutBookAsync("tail", new { IBM = 1e6 }, rows: Rows);

        await Api.AssertRefusedAsync(
            HttpStatusCode.BadRequest, "not their tails", "GET", $"portfolios/tail/{query}?level=0.01");
    }

    [Fact]
    public async Task A_hedge_s_effect_is_that_of_its_trade()
    {
        await Api.PutBookAsync("hedged", rows: Rows);
        var hedge = (await Api.GetAsync("portfolios/hedged/hedges"))["hedges"]![0]!;

        var trade = new { positions = new { IBM = 2e6 * (1 + (double)hedge["resize"]!) } };
        var tried = await Api.CallAsync("POST", "portfolios/hedged/forecast/what-if", trade);

        AssertClose(tried["after"]!["forecast"].First(), hedge["expectedShortfall"], 1e-6);
        Assert.True((double)hedge["change"]! < 0);
    }

    [Fact]
    public async Task Named_scenarios_apply_past_dates_or_typed_shocks_and_keep_the_fit()
    {
        await Api.PutBookAsync("shocked", new { IBM = 1e6, GE = -5e5 }, rows: Rows);
        var fit = (await Api.GetAsync("portfolios/shocked"))["snapshot"]!.ToJsonString();
        var scenarios = new
        {
            week = new { from = Day(10), to = Day(11) },
            crash = new { shocks = new { IBM = -0.2, ge = -0.1, IMB = 1 } },
            percent = new { shocks = new { IBM = -20 } },
        };

        var saved = await Api.CallAsync("PATCH", "portfolios/shocked", new { scenarios, title = "Shocked" });

        var losses = (await Api.GetAsync("portfolios/shocked/named-scenarios"))["scenarios"]!;
        AssertClose(
            Enumerable.Range(10, 2).Sum(row => (5e5 * Return("GE", row)) - (1e6 * Return("IBM", row))),
            losses[0]!["loss"]);
        AssertClose(150_000, losses[1]!["loss"]);
        Assert.Contains("'IMB'", Assert.Single(Strings(losses[1]!["warnings"], "message")), StringComparison.Ordinal);
        Assert.Null(losses[2]!["loss"]);
        Assert.Equal(fit, saved["snapshot"]!.ToJsonString());
    }
}
