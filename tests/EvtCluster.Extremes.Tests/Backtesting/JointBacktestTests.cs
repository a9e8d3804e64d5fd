using EvtCluster.Extremes.Adversaries;
using EvtCluster.Extremes.Backtesting.Joint;
using EvtCluster.Extremes.Dependence;
using EvtCluster.Extremes.Tests.Adversaries;
using static System.FormattableString;
using static EvtCluster.Extremes.Tests.Backtesting.BacktestTests;
using static EvtCluster.Extremes.Tests.Backtesting.DowData;

namespace EvtCluster.Extremes.Tests.Backtesting;

public sealed class JointBacktestTests
{
    private const int Rows = 5;

    private static readonly PositionLosses Three = Book(1, 2, -1);

    // The figures are those of tests/peers/joint_backtest.py.
    [Theory]
    [InlineData(false, 33, 0.0396383, 0.0476080, 0.0547162)]
    [InlineData(true, 13, 0.0522504, 0.0636088, 0.0883306)]
    public void One_positions_walk_matches_SciPys(
        bool filter, int breaches, double meanValueAtRisk, double meanShortfall, double lastValueAtRisk)
    {
        var result = Walk(Book(1), $"filter={filter}");

        // Our VaR is simulated, so a loss within its error may fall on the other side.
        Assert.Equal(305, result.Forecasts);
        Assert.InRange(result.Breaches, breaches - 2, breaches + 2);
        Assert.Equal(1, result.MeanValueAtRisk / meanValueAtRisk, 0.005);
        Assert.Equal(1, result.MeanExpectedShortfall!.Value / meanShortfall, 0.005);
        Assert.Equal(1, result.Days.Nominal.ValueAtRisk[^1] / lastValueAtRisk, 0.005);
    }

    [Theory]
    [InlineData(Adversary.FixedMargins)]
    [InlineData(Adversary.MaxStable)]
    [InlineData(Adversary.Unconstrained)]
    public void A_blocks_forecast_is_the_stress_test_of_the_model_fitted_just_before_it(Adversary adversary)
    {
        var flags = $"filter=true window=200 adversary={OptionText.Name(adversary)} delta-share=0.05";
        var days = Walk(First(Three, 201 * Rows), flags).Days;
        var model = JointFitter.Fit(First(Three, 200 * Rows), new() { Filter = true, Steps = 200 }).Model;
        var cell = model.Stress(adversary, 0.05 * model.Scale).Cell;
        var (nominal, worst) = (days.Nominal.ExpectedShortfall[0]!.Value, days.Robust!.ExpectedShortfall[0]!.Value);

        Assert.Equal(1, nominal / cell.Nominal!.Value, 0.01);
        Assert.Equal(1, (worst - nominal) / (cell.Value - cell.Nominal)!.Value, 0.1);
        Assert.Equal(0.05, ShareAbove(model, days.Nominal.ValueAtRisk[0]), 0.004);
    }

    [Fact]
    public void The_unconstrained_VaR_is_as_far_as_the_budget_can_move_the_tail()
    {
        var days = Walk(First(Three, 201 * Rows), "window=200 adversary=unconstrained delta=0.0005").Days;
        var model = JointFitter.Fit(First(Three, 200 * Rows), new() { Steps = 200 }).Model;
        var (from, to) = (days.Nominal.ValueAtRisk[0], days.Robust!.ValueAtRisk[0]);

        var cost = StressLosses(model).Average(loss => loss > from ? Math.Max(0, to - loss) : 0);

        Assert.Equal(1, cost / 0.0005, 0.08);
    }

    // Between fits one position's volatility doubles and more, which would double the cost of the trained atoms.
    [Fact]
    public void Between_fits_the_adversary_spends_each_blocks_budget_and_no_more()
    {
        const double Delta = 0.002;
        var series = Book(1).Total.Losses[..(230 * Rows)].ToArray().Select((loss, row) => row < 1020 ? loss : 4 * loss);
        var book = new PositionLosses(["a"], [new LossSeries(series)]);

        var result = Walk(book, Invariant($"filter=true window=200 adversary=max-stable delta={Delta}"));

        // One margin's ES is linear in the budget, whatever its scale.
        var shape = result.Fits[0].Shape!.Value;
        var gain = Delta * MathNet.Numerics.SpecialFunctions.GammaLowerRegularized(1 - shape, -Math.Log(0.95)) / 0.05;
        Assert.True(result.Scales[^1] > 2 * result.Scales[0]);
        Assert.All(
            result.Days.Robust!.ExpectedShortfall.Zip(result.Days.Nominal.ExpectedShortfall),
            block => Assert.Equal(1, (block.First - block.Second)!.Value / gain, 0.05));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(7)]
    [InlineData(20)]
    public void No_loss_from_a_blocks_start_on_changes_its_forecast(int block)
    {
        // The window is shorter than the 250 rows that start the volatility, and the change would lift its floor.
        const string Flags = "filter=true window=30 refit=20 steps=20 adversary=max-stable delta-share=0.1";
        var (book, start) = (First(Three, 52 * Rows), (30 + block) * Rows);
        var changed = new PositionLosses(book.Names, book.Series.Select(series =>
            new LossSeries(series.Losses.ToArray().Select((loss, row) => row < start ? loss : 300 * loss))));

        var (before, after) = (Walk(book, Flags).Days, Walk(changed, Flags).Days);

        Assert.Equal(before.Nominal.ValueAtRisk.Take(block + 1), after.Nominal.ValueAtRisk.Take(block + 1));
        Assert.Equal(before.Robust!.ExpectedShortfall.Take(block + 1), after.Robust!.ExpectedShortfall.Take(block + 1));
        Assert.NotEqual(before.Nominal.ValueAtRisk[block + 1], after.Nominal.ValueAtRisk[block + 1]);
    }

    [Fact]
    public void Stored_parts_in_any_order_give_the_same_result()
    {
        var options = Stored(
            JointBacktestOptions.Parse(Flags("filter=true refit=120 adversary=unconstrained delta=1")));
        var indexes = Enumerable.Range(0, JointBacktest.PartCount(Three, options)).Reverse();
        JointBacktestPart[] parts = [.. indexes.Select(index => Stored(JointBacktest.Part(Three, options, index)))];
        var result = JointBacktest.Assess(Three, options, parts);

        Assert.Equal(3, parts.Length);
        Assert.Equal(Json(JointBacktest.Run(Three, result.Options)), Json(Stored(result)));
        Assert.Throws<ArgumentException>(() => JointBacktest.Assess(Three, options, parts[1..]));
    }

    [Fact]
    public void Calendar_blocks_are_dated_by_their_first_row()
    {
        var monday = new DateOnly(2024, 1, 1);
        var dates = Enumerable.Range(0, 150).Select(row => monday.AddDays((row / 5 * 7) + (row % 5)));
        var losses = Three.Total.Losses[..150].ToArray();

        var days = Walk(new PositionLosses(["a"], [new LossSeries(losses, dates)]), "window=28").Days;

        Assert.Equal([monday.AddDays(28 * 7), monday.AddDays(29 * 7)], days.Dates);
        Assert.Equal([losses[140..145].Max(), losses[145..].Max()], days.Losses);
    }

    [Fact]
    public void Overlapping_periods_are_warned_of_by_the_walk_and_the_fit()
    {
        var days = Three.Total.Losses[..400].ToArray();
        var tenDays = new LossSeries(Enumerable.Range(0, 390).Select(row => days[row..(row + 10)].Sum()));
        var book = new PositionLosses(["a"], [tenDays]);
        static bool IsOverlap(Warning warning) => warning.Code == "overlapping-periods";

        Assert.Contains(Walk(book, "window=70").Warnings, IsOverlap);
        Assert.Contains(JointFitter.Fit(book, new()).Warnings, IsOverlap);
    }

    [Fact]
    public void A_margin_without_a_mean_has_a_VaR_and_no_ES()
    {
        var random = new SeededRandom(1);
        var wild = new LossSeries(Enumerable.Range(0, 210).Select(_ => Math.Pow(random.NextExponential(), -2)));
        var book = new PositionLosses(["wild", "tame"], [wild, Three.Total.Slice(..210)]);

        var result = Walk(book, "block=1 window=200 adversary=max-stable delta=1");

        Assert.All(result.Days.Robust!.ValueAtRisk, figure => Assert.InRange(figure, 100, 1500));
        Assert.All(result.Days.Robust.ExpectedShortfall, Assert.Null);
        Assert.Contains(Stored(result).Warnings, warning => warning.Code == "infinite-mean");
    }

    [Theory]
    [InlineData("window=600", "505 blocks leave none")]
    [InlineData("window=5", "`window` is 5")]
    [InlineData("refit=0", "`refit` is 0")]
    [InlineData("level=0.05", "`level` is 0.05")]
    [InlineData("delta=1", "no `adversary`")]
    [InlineData("adversary=max-stable", "no budget")]
    [InlineData("adversary=max-stable delta=-1", "negative")]
    [InlineData("adversary=max-stable delta=1 delta-share=1", "both given")]
    [InlineData("by=desk", "not a tag")]
    [InlineData("block=week", "needs dates")]
    public void Refuses_with_the_cause(string flags, string words) =>
        Assert.Contains(
            words, Assert.Throws<InputException>(() => Walk(Three, flags)).Message, StringComparison.Ordinal);

    private static JointBacktestResult Walk(PositionLosses book, string flags) =>
        JointBacktest.Run(book, JointBacktestOptions.Parse(Flags(flags)));

    private static PositionLosses First(PositionLosses book, int rows) =>
        new(book.Names, book.Series.Select(series => series.Slice(..rows)));

    private static double[] StressLosses(JointModel model) =>
        Array.ConvertAll(Dependence.Examples.Draw(model, 60_000), row => row.Sum());

    private static double ShareAbove(JointModel model, double loss) =>
        StressLosses(model).Average(sum => sum > loss ? 1.0 : 0);
}
