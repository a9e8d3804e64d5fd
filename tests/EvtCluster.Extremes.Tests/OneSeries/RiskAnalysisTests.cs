using System.Text.Json;
using CsCheck;
using EvtCluster.Extremes.Margins;
using EvtCluster.Extremes.Robustness;
using EvtCluster.Extremes.Volatility;
using static EvtCluster.Extremes.Tests.OneSeries.Checks;

namespace EvtCluster.Extremes.Tests.OneSeries;

public class RiskAnalysisTests
{
    [Fact]
    public void The_semideviation_from_twenty_observations_is_the_one_worked_by_hand()
    {
        // Excesses 4 and 1 over 18: P = 2.5 and Q = 0.25, so the shape is 0.75 and the scale 0.625.
        var series = new LossSeries([.. Enumerable.Range(1, 18).Select(loss => (double)loss), 19, 22]);
        var result = series.Risk("method=pwm threshold-quantile=0.9 levels=0.99 semideviation-weight=0.5");
        var valueAtRisk = 18 + (0.625 / 0.75 * (Math.Pow(0.1, -0.75) - 1));
        var expected = 0.01 * (((valueAtRisk + 0.625 - (0.75 * 18)) / 0.25) - 10.6);
        Close(expected, result.Rows[0].Semideviation, 1e-12);
        Close(10.6 + (0.5 * expected), result.Rows[0].MeanSemideviation, 1e-12);
        Close(0.01 * (22 - 10.6), result.Rows[0].EmpiricalSemideviation, 1e-12);
        Close((18 + 19 + 22 - (3 * 10.6)) / 20, result.Semideviation!.FromThreshold, 1e-12);
        Close((157 - (10 * 10.6)) / 20, result.Semideviation.Upper, 1e-12);
        Assert.Contains("no-interval", result.Codes());
    }

    [Fact]
    public void A_level_per_observation_is_the_block_level_to_the_power_of_its_rows()
    {
        var series = new LossSeries(Draw(new Gpd(0, 1, 0), 100_000, seed: 1));
        var single = series.Risk("model=gev block=100 per-observation=true levels=0.99 delta=0.05");
        var block = series.Risk(
            FormattableString.Invariant($"model=gev block=100 levels={Math.Pow(0.99, 100)} delta=0.05")).Rows[0];
        Close(block.ValueAtRisk!.Value, single.Rows[0].ValueAtRisk, 1e-10);
        Close(block.RobustValueAtRisk!.Value, single.Rows[0].RobustValueAtRisk, 1e-10);
        Close(block.ValueAtRiskBounds!.High!.Value, single.Rows[0].ValueAtRiskBounds!.High, 1e-6);

        // ES is that of one exponential observation, not the larger one of the block's maximum.
        Close(1 + Math.Log(100), single.Rows[0].ExpectedShortfall, 0.015);
        Assert.Null(single.Rows[0].RobustExpectedShortfall);
        Assert.Contains("robust-shortfall-per-block", single.Codes());
    }

    [Fact]
    public void A_return_period_above_a_threshold_is_in_blocks_when_one_is_given() =>
        Close(
            Danish.Risk("levels=0.9995").Rows[0].ValueAtRisk!.Value,
            Danish.Risk("block=200 return-periods=10").Rows[0].ValueAtRisk,
            1e-12);

    [Fact]
    public void GARCH_figures_are_the_residuals_scaled_by_tomorrows_volatility()
    {
        var garch = GarchFitter.Fit(DemGbp.Losses);
        var scenarios = new LossSeries(
            garch.Residuals.ToArray().Select(residual => garch.NextMean + (garch.NextVolatility * residual)));
        foreach (var ball in (string[])["delta=0.01 exceed=2", "ball=wasserstein delta=0.001 exceed=2"])
        {
            var (expected, found) = (scenarios.Risk(ball), DemGbp.Risk($"model=garch-pot {ball}"));
            Assert.All(Amounts(expected).Zip(Amounts(found)), pair => Close(pair.First, pair.Second, 1e-6));
            Close(expected.Probabilities![0].RobustProbability!.Value, found.Probabilities![0].RobustProbability, 1e-6);
        }
    }

    [Fact]
    public void Ten_days_of_independent_normal_losses_have_the_root_of_ten_times_the_risk()
    {
        var random = new SeededRandom(2);
        var result = new LossSeries(Enumerable.Range(0, 20_000).Select(_ => random.NextNormal()))
            .Risk("model=garch-pot horizon=10 levels=0.99");
        Close(2.3263 * Math.Sqrt(10), result.Horizon!.Rows[0].ValueAtRisk, 0.04);
        Close(2.6652 * Math.Sqrt(10), result.Horizon.Rows[0].ExpectedShortfall, 0.04);
        Assert.InRange(result.Horizon.Rows[0].ValueAtRiskError!.Value, 0.015, 0.04);
    }

    [Theory]
    [InlineData("threshold=auto order=auto")]
    [InlineData("model=gev block=20 delta=auto-upper order=4")]
    [InlineData("model=garch-pot gjr=true method=pwm resamples=99 levels=0.9,0.99 delta=0.01")]
    public void Every_figure_scales_with_the_unit(string flags)
    {
        var expected = Amounts(DemGbp.Risk(flags));
        Assert.All([1e-6, 1e9], unit => Assert.All(
            expected.Zip(Amounts(new LossSeries(DemGbp.Losses.ToArray().Select(loss => unit * loss)).Risk(flags))),
            pair => Close(unit * pair.First, pair.Second, 1e-5)));
    }

    [Fact]
    public void Any_sample_gives_ordered_figures_or_a_reason()
    {
        string[] models =
            [
                "threshold-quantile=0.8",
                "threshold-quantile=0.7 method=pwm",
                "model=gev block=1",
                "model=gev block=3 per-observation=true",
            ];
        string[] balls =
        [
            "order=1 delta=0.02",
            "order=auto",
            "order=30 delta=2",
            "ball=wasserstein delta=0.1",
            "order=1.3 delta=1e-9",
        ];
        Gen.Select(Between(-0.9, 1.5), PowerOfTen(1.8, 2.7), Gen.Int[0, 1_000_000], OneOf(models), OneOf(balls)).Always(
            drawn =>
        {
            var (shape, count, seed, model, ball) = drawn;
            var losses = Draw(new Gev(0, 1, shape), (int)count, seed)
                .Select(loss => seed % 4 == 0 ? Math.Round(loss, 2) : loss);
            var result = new LossSeries(losses)
                .Risk($"{model} {ball} levels=0.5,0.99,0.999999999999 exceed=-9,2,1e9 resamples=99");
            Assert.DoesNotContain("NaN", JsonSerializer.Serialize(result, EvtJson.Options), StringComparison.Ordinal);
            foreach (var row in result.Rows)
            {
                var slack = 1e-9 * Math.Abs(row.ValueAtRisk!.Value);
                Assert.False(
                    row.ValueAtRisk - slack > row.ExpectedShortfall || row.ValueAtRisk - slack > row.RobustValueAtRisk);
                Assert.False(
                    row.RobustValueAtRisk - slack > row.RobustExpectedShortfall
                        || row.ExpectedShortfall > row.RobustExpectedShortfall);
                Assert.False(row.ValueAtRisk + slack < row.ValueAtRiskBounds!.Low
                    || row.ValueAtRisk - slack > row.ValueAtRiskBounds.High);
                Assert.True(row.RobustExpectedShortfall is not null || result.Warnings.Count > 0);
            }

            Assert.All(result.Probabilities!, found =>
                Assert.InRange(found.RobustProbability!.Value, found.Probability * (1 - 1e-9), 1));
        }, 150);
    }

    [Theory]
    [InlineData("threshold=auto order=cv exceed=3")]
    [InlineData("model=gev block=20 method=l-moments return-periods=50 ball=wasserstein delta=0.1")]
    [InlineData("model=garch-pot horizon=2 decluster=2 levels=0.99")]
    public void A_result_survives_JSON_and_its_options_repeat_it(string flags)
    {
        var json = JsonSerializer.Serialize(DemGbp.Risk(flags), EvtJson.Options);
        var read = JsonSerializer.Deserialize<RiskResult>(json, EvtJson.Options)!;
        Assert.Equal(json, JsonSerializer.Serialize(read, EvtJson.Options));
        Assert.Equal(json, JsonSerializer.Serialize(RiskAnalysis.Run(DemGbp, read.Options), EvtJson.Options));
    }

    [Fact]
    public void A_sweeps_cells_are_the_single_results()
    {
        var cells = RiskAnalysis.Sweep(Danish, Options("threshold=10"), [0.99], [1.5, 3], [0, 0.01]);
        Assert.Equal([(1.5, 0), (1.5, 0.01), (3, 0), (3, 0.01)], cells.Select(cell => (cell.Order, cell.Delta)));
        Assert.Equal(cells[0].Nominal, cells[0].Value);
        Assert.True(
            cells[1] is { Value: null, ValueAtRisk: not null, Warnings: [{ Code: "infinite-robust-shortfall" }] });
        Assert.Equal(Danish.Risk("threshold=10 order=3 delta=0.01").Rows[0].RobustExpectedShortfall, cells[3].Value);
    }

    [Fact]
    public void The_librarys_parts_give_the_analysis_figures()
    {
        var (losses, ball) = (Danish.Losses.ToArray(), new RenyiBall(order: 3, delta: 0.01));
        var worst = ball.ExpectedShortfall(
            LossLaw.Of(losses, GpdFitter.Fit(losses, threshold: 10).Distribution), Level.Of(0.999));
        Assert.Equal(
            Danish.Risk("threshold=10 order=3 delta=0.01 levels=0.999").Rows[0].RobustExpectedShortfall, worst);
        Assert.Throws<InputException>(() => LossLaw.Of([1, double.NaN, 3], new Gpd(2, 1, 0)));
    }

    [Fact]
    public void A_flag_replaces_the_defaults_that_it_contradicts()
    {
        var defaults = Options("threshold=3 levels=0.9 order=auto delta=0.1 seed=7");
        var options = RiskOptions.Parse(
            Flags("model=gev block=5 return-periods=10 ball=wasserstein delta=2"), defaults);
        Assert.True(options is { Threshold: null, Levels: null, OrderRule: null, Delta: 2, Seed: 7 });
    }

    [Theory]
    [InlineData("threshold=1 threshold-quantile=0.9", "Give one")]
    [InlineData("levels=0.9 return-periods=10", "Give one")]
    [InlineData("model=gev", "needs `block`")]
    [InlineData("model=gev block=5 threshold=1", "`threshold` does not apply")]
    [InlineData("block=5", "`model=gev`")]
    [InlineData("horizon=10", "garch-pot")]
    [InlineData("ball=wasserstein delta=auto", "as a number")]
    [InlineData("order=0.5", "0.5")]
    [InlineData("delta=-1", "-1")]
    [InlineData("method=pwm interval=profile", "bootstrap")]
    [InlineData("levels=99", "99")]
    [InlineData("return-periods=1", "above 1")]
    [InlineData("level=0.99", "levels")]
    public void Options_that_cannot_work_are_refused(string flags, string words) =>
        Assert.Contains(words, Assert.Throws<InputException>(() => Options(flags)).Message, StringComparison.Ordinal);

    private static double[] Amounts(RiskResult result) =>
    [
        .. result.Rows.SelectMany(row => (double?[])
        [
            row.ValueAtRisk,
            row.ExpectedShortfall,
            row.RobustValueAtRisk,
            row.RobustExpectedShortfall,
            row.Semideviation,
            row.MeanSemideviation, .. row.ValueAtRiskBounds!.ToPair(), .. row.ExpectedShortfallBounds!.ToPair(),
        ]).Select(amount => amount ?? 0),
    ];
}
