using System.Text.Json;
using EvtCluster.Extremes.Backtesting;
using EvtCluster.Extremes.Margins;
using EvtCluster.Extremes.Margins.Diagnostics;
using EvtCluster.Extremes.Tests.Forecasting;
using static EvtCluster.Extremes.Tests.OneSeries.Checks;

namespace EvtCluster.Extremes.Tests.OneSeries;

public class HistoricalTests
{
    private static readonly LossSeries Ranks = new(Enumerable.Range(0, 715).Select(row => 1.0 + (row * 301 % 715)));

    [Fact]
    public void VaR_is_an_order_statistic_and_ES_weighs_it_in_part()
    {
        // The tail holds 7.15 of the losses 1 to 715.
        var row = Ranks.Risk("model=historical levels=0.99 ball=wasserstein delta=1").Rows[0];
        var shortfall = (Enumerable.Range(709, 7).Sum() + (0.15 * 708)) / 7.15;

        Assert.Equal(708, row.ValueAtRisk);
        Close(shortfall, row.ExpectedShortfall, 1e-13);
        Close(shortfall + 100, row.RobustExpectedShortfall, 1e-13);
    }

    [Fact]
    public void The_interval_is_near_that_of_the_binomial_ranks()
    {
        // 715 × (0.9 ± 1.96 √(0.09/715)).
        var interval = Ranks.Risk("model=historical levels=0.9").Rows[0].ValueAtRiskBounds!;

        Assert.Equal(628, interval.Low!.Value, 3.0);
        Assert.Equal(659, interval.High!.Value, 3.0);
    }

    [Fact]
    public void A_level_beyond_the_data_is_the_largest_loss_with_a_warning_and_no_upper_end()
    {
        var result = Ranks.Risk("model=historical levels=0.999");

        Assert.True(result.Rows[0] is { ValueAtRisk: 715, ValueAtRiskBounds.High: null });
        Assert.Equal(["level-beyond-window", "unbounded-interval"], result.Codes());
    }

    [Fact]
    public void Its_JSON_claims_no_parameters_and_reads_back()
    {
        var json = JsonSerializer.Serialize(Ranks.Risk("model=historical delta=0.01"), EvtJson.Options);
        var read = JsonSerializer.Deserialize<RiskResult>(json, EvtJson.Options);

        Assert.Contains("\"method\":null,\"scale\":null,\"shape\":null", json, StringComparison.Ordinal);
        Assert.Equal(json, JsonSerializer.Serialize(read, EvtJson.Options));
    }

    [Theory]
    [InlineData(1, false)]
    [InlineData(2, true)]
    [InlineData(10, true)]
    public void Periods_that_overlap_get_a_warning_wherever_rows_are_taken_as_independent(int length, bool warns)
    {
        var days = Books.Noise(720, seed: 1);
        var sums = Enumerable.Range(0, 700).Select(start => days[start..(start + length)].Sum());
        var periods = new LossSeries(sums, Books.Dates(700, step: 1));
        var backtest = Backtest.Run(periods, new BacktestOptions { Historical = true });

        Assert.Equal(warns, periods.Risk("model=historical").Codes().Contains("overlapping-periods"));
        Assert.Equal(warns, backtest.Warnings.Any(warning => warning.Code == "overlapping-periods"));
        Assert.Equal(warns ? RowPeriod.Observation : RowPeriod.Day, backtest.Period);
        Assert.False(SerialDependence.VolatilityClusters(periods.Losses));
    }

    [Fact]
    public void A_crash_of_two_days_is_no_overlap() =>
        Assert.Null(SerialDependence.Overlap([.. Books.Noise(300, seed: 1), 200, 200, 200]));

    [Fact]
    public void Volatility_clusters_in_market_data_and_not_in_claims() => Assert.Equal(
        (true, false),
        (SerialDependence.VolatilityClusters(DemGbp.Losses), SerialDependence.VolatilityClusters(Danish.Losses)));
}
