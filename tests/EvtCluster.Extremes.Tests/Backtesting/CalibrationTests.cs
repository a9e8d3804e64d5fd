using System.Text.Json;
using EvtCluster.Extremes.Adversaries;
using EvtCluster.Extremes.Backtesting;
using EvtCluster.Extremes.Backtesting.Joint;
using EvtCluster.Extremes.Dependence;
using EvtCluster.Extremes.Margins;
using EvtCluster.Extremes.Tests.Adversaries;
using static System.FormattableString;
using static EvtCluster.Extremes.Tests.Backtesting.BacktestTests;
using static EvtCluster.Extremes.Tests.Backtesting.DowData;

namespace EvtCluster.Extremes.Tests.Backtesting;

public class CalibrationTests
{
    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData("model=pot order=2")]
    [InlineData("model=pot order=1 level=0.95")]
    [InlineData("model=garch-pot order=4")]
    [InlineData("model=gev block=10 order=2")]
    [InlineData("model=historical order=2 level=0.95")]
    public void A_backtest_covers_at_the_recommended_delta_and_not_just_below(string flags)
    {
        var advice = Calibrate(EquallyWeighted, $"{flags} refit=100 adversaries=none").Renyi;
        BacktestResult At(double? delta) => Run(EquallyWeighted.Total, Invariant($"{flags} refit=100 delta={delta}"));
        var covered = At(advice.Delta);

        Assert.Equal((covered.Breaches, covered.Nominal!.Breaches), (advice.Breaches, advice.NominalBreaches));
        Assert.True(covered.Breaches <= advice.AllowedBreaches);
        Assert.True(At(0.989 * advice.Delta).Breaches > advice.AllowedBreaches);
    }

    [Fact]
    public void The_capital_cost_is_that_of_a_risk_analysis_at_the_recommended_delta()
    {
        var advice = Calibrate(EquallyWeighted, "model=garch-pot refit=200 adversaries=none").Renyi;
        var options = new RiskOptions
        {
            Model = TailModel.GarchPot,
            Levels = [0.99],
            Delta = advice.Delta,
            Interval = IntervalMethod.None,
        };
        var row = RiskAnalysis.Run(EquallyWeighted.Total, options, Token).Rows[0];

        Assert.Equal(
            new CapitalCost(row.ValueAtRisk, row.RobustValueAtRisk, row.ExpectedShortfall, row.RobustExpectedShortfall),
            advice.Capital);
        Assert.True(advice.Capital!.ExtraExpectedShortfall > 0);
    }

    [Theory]
    [InlineData(3, "no day to forecast")]
    [InlineData(400, "takes 299 forecasts, and there are 150")]
    public void Short_data_gives_reasons_and_no_delta(int days, string words)
    {
        var result = Calibrate(OnePosition(dow => dow.Losses[..days].ToArray()), "");

        Assert.Null(result.Renyi.Delta);
        Assert.Contains(words, result.Renyi.Reason, StringComparison.Ordinal);
        Assert.Equal([null, null, null], result.Adversaries.Select(advice => advice.Delta));
        Assert.All(
            result.Adversaries, advice => Assert.Contains("100 held-out", advice.Reason, StringComparison.Ordinal));
        Assert.Contains(result.Warnings, warning => warning.Code == "no-delta");
    }

    [Fact]
    public void Constant_data_gives_reasons_and_no_delta()
    {
        var result = Calibrate(OnePosition(_ => new double[2000]), "");

        Assert.StartsWith("The data cannot tell", result.Renyi.Reason);
        Assert.All(result.Adversaries, advice => Assert.StartsWith("The data cannot tell", advice.Reason));
    }

    [Fact]
    public void A_bound_that_rests_on_one_wild_block_gives_no_delta()
    {
        var book = OnePosition(dow => dow.Losses.ToArray().Select((loss, day) => day == 2000 ? 1000 : loss));
        var advice = Calibrate(book, "refit=1000 adversaries=unconstrained").Adversaries[0];

        Assert.Null(advice.Delta);
        Assert.Contains("by more than the blocks' whole range", advice.Reason, StringComparison.Ordinal);
    }

    [Fact]
    public void Risk_that_fades_needs_no_delta()
    {
        var result = Calibrate(
            OnePosition(dow => dow.Losses.ToArray().Select((loss, day) => loss * Math.Exp(-day / 500.0))), "");

        Assert.Equal(0, result.Renyi.Delta);
        Assert.All(result.Adversaries, advice => Assert.Equal(0, advice.Delta));
    }

    [Fact]
    public void No_renyi_ball_reaches_beyond_a_bounded_law()
    {
        var advice =
            Calibrate(
                OnePosition(_ => Enumerable.Range(0, 2000).Select(day => (double)day)),
                "model=historical adversaries=none").Renyi;

        Assert.Null(advice.Delta);
        Assert.Contains("1000 losses lay beyond", advice.Reason, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("filter=true")]
    [InlineData("filter=false")]
    public void Each_adversarys_budget_just_covers_what_the_walk_forward_record_asks_for(string filter)
    {
        var book = Book(1, -1, 1, -1, 1, -1);
        var result = Calibrate(book, $"{filter} refit=2000 confidence=0.7");
        var model = JointFitter.Fit(book, JointFitOptions.Parse(Flags(filter)), null, Token).Model;
        var record = JointBacktest.Run(book, JointBacktestOptions.Parse(Flags(filter)), Token);
        var lacked = record.Days.Losses.Select(
            (loss, block) => (loss - record.Days.Nominal.ExpectedShortfall[block]!.Value) / record.Scales[block]);
        var scale = model.Margins.Sum(margin => margin.Scale);

        Assert.Equal(model.NextBlock, result.NextBlock);
        foreach (var advice in result.Adversaries)
        {
            double? At(double? delta) => model.Stress(advice.Adversary, delta!.Value).Cell.Value;

            var shortfall = At(0) + (scale * StressLoss.Empirical([.. lacked], Level.Of(0.95)));
            Assert.Equal(shortfall!.Value, advice.HeldOut!.ExpectedShortfall, 1e-10);
            Assert.InRange(advice.HeldOut.UpperBound, At(0.95 * advice.Delta)!.Value, At(advice.Delta)!.Value);
            Assert.Equal(advice.Delta / scale, advice.Share);
        }

        Assert.Equal(result.Adversaries.OrderByDescending(advice => advice.Delta), result.Adversaries);
    }

    [Fact]
    public void The_budget_does_not_swing_with_the_holdout()
    {
        double? Budget(double holdout) => Calibrate(
            Book(1, -1), Invariant($"filter=true refit=2000 adversaries=unconstrained holdout={holdout}"))
            .Adversaries[0].Delta;

        Assert.True(Budget(0.3) > 0);
        Assert.Equal(Budget(0.3), Budget(0.6));
    }

    [Fact]
    public void A_job_that_release_0_1_0_began_is_finished_with_its_stored_parts()
    {
        var (book, options) = (Book(1), CalibrationOptions.Parse(Flags("refit=2000 adversaries=unconstrained")));
        var parts = JsonSerializer.Deserialize<CalibrationPart[]>(
            """
            [{"index": 0, "advice": {"adversary": "unconstrained", "level": 0.95, "reason": "Held out."}},
             {"index": 1, "obstacle": "A window is constant."}]
            """,
            EvtJson.Options)!;

        var result = Calibration.Assess(book, options, parts, Token);

        Assert.EndsWith("A window is constant.", result.Renyi.Reason);
        Assert.Equal(Calibration.Run(book, options, Token).Adversaries, result.Adversaries);
    }

    [Fact]
    public void Dependence_alone_cannot_cover_margins_that_grew()
    {
        var result = Calibrate(Book(1, 1), "adversaries=fixed-margins,unconstrained");

        Assert.Null(result.Adversaries[0].Delta);
        Assert.Contains("dependence alone", result.Adversaries[0].Reason, StringComparison.Ordinal);
        Assert.True(result.Adversaries[1].Delta > 0);
    }

    [Theory]
    [InlineData(0.1)]
    [InlineData(0.3)]
    public void The_upper_bound_covers_the_true_es_and_is_not_far_above_it(double shape)
    {
        var (law, level, random) = (new Gev(0, 1, shape), Level.Of(0.95), new SeededRandom(1));
        double[] ratios =
        [
            .. from seed in Enumerable.Range(0, 100)
               let blocks = Enumerable.Range(0, 130).Select(_ => law.Sample(random)).ToArray()
               select HeldOutShortfall.Of(blocks, level, 0.95, seed, Token).UpperBound / law.ExpectedShortfall(level),
        ];

        Assert.InRange(ratios.Count(ratio => ratio >= 1), 91, 100);
        Assert.InRange(ratios.Order().ElementAt(50), 1, 1.8);
    }

    [Fact]
    public void Stored_parts_in_any_order_give_the_same_result()
    {
        var (book, options) = (Book(1, -1), Stored(CalibrationOptions.Parse(Flags("adversaries=unconstrained"))));
        CalibrationPart[] parts =
            [.. Enumerable.Range(0, Calibration.PartCount(book, options)).Reverse()
                .Select(i => Stored(Calibration.Part(book, options, i, Token)))];

        Assert.Equal(
            Json(Calibration.Run(book, options, Token)), Json(Stored(Calibration.Assess(book, options, parts, Token))));
        Assert.Throws<ArgumentException>(() => Calibration.Assess(book, options, parts[1..], Token));
    }

    [Theory]
    [InlineData("delta=0.1", "no option 'delta'")]
    [InlineData("order=0.5", "`order` is 0.5")]
    [InlineData("confidence=95", "`confidence` is 95")]
    [InlineData("holdout=1", "`holdout` is 1")]
    [InlineData("adversaries=max-stable,max-stable", "repeats")]
    public void Refuses_with_the_cause(string flags, string words) =>
        Assert.Contains(
            words,
            Assert.Throws<InputException>(() => CalibrationOptions.Parse(Flags(flags))).Message,
            StringComparison.Ordinal);

    private static PositionLosses OnePosition(Func<LossSeries, IEnumerable<double>> losses) =>
        new(["book"], [new(losses(EquallyWeighted.Total))]);

    private static CalibrationResult Calibrate(PositionLosses book, string flags) =>
        Calibration.Run(book, CalibrationOptions.Parse(Flags(flags)), Token);
}
