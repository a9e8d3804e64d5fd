using EvtCluster.Extremes;
using EvtCluster.Extremes.Backtesting;
using EvtCluster.Extremes.Robustness;

namespace EvtCluster.Reports.Tests;

public class BacktestChartsTests
{
    [Fact]
    public void A_very_long_record_makes_a_small_page()
    {
        var page = BacktestCharts.Section(Walk(100_000, growth: 0, delta: 0.001)).ToString();

        Assert.Contains("<svg", page, StringComparison.Ordinal);
        Assert.InRange(page.Length, 10_000, 600_000);
    }

    [Theory]
    [InlineData(0.001, null, "are too many.")]
    [InlineData(-0.001, null, "are too few.")]
    [InlineData(0.001, 10.0, "are few enough for a bound.")]
    public void The_verdict_counts_too_few_breaches_against_a_model_but_not_a_bound(
        double growth, double? delta, string words) =>
        Assert.Contains(words, BacktestTable.Verdict(Walk(4000, growth, delta)), StringComparison.Ordinal);

    private static BacktestResult Walk(int days, double growth, double? delta)
    {
        var random = new SeededRandom(1);
        var series = new LossSeries(
            Enumerable.Range(0, days).Select(day => random.NextNormal() * Math.Exp(growth * day)));
        var risk =
            new Extremes.Margins.RiskOptions { Ball = delta is null ? null : BallKind.Wasserstein, Delta = delta };
        return Backtest.Run(
            series, new BacktestOptions { Refit = 500, Risk = risk }, TestContext.Current.CancellationToken);
    }
}
