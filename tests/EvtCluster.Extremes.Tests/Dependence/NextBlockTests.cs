using EvtCluster.Extremes.Dependence;
using EvtCluster.Extremes.Margins;
using EvtCluster.Extremes.Tests.Backtesting;

namespace EvtCluster.Extremes.Tests.Dependence;

public sealed class NextBlockTests
{
    private static readonly JointFitOptions Filtered = new() { Filter = true, Steps = 100 };

    // The figures are those of tests/peers/joint_backtest.py.
    [Fact]
    public void The_margin_is_SciPys_fit_to_the_quotients_at_the_latest_volatility()
    {
        var model = JointFitter.Fit(DowData.Book(1), Filtered).Model;

        Assert.Equal(0.0306812, model.Margins[0].Location, 1e-5);
        Assert.Equal(0.0224235, model.Margins[0].Scale, 1e-5);
        Assert.Equal(-0.02904, model.Margins[0].Shape, 1e-3);
        Assert.Equal(new NextBlock(After: null, Rows: 2528), model.NextBlock);
    }

    [Fact]
    public void A_volatility_that_independent_positions_share_is_not_taken_for_dependence()
    {
        var random = new SeededRandom(1);
        LossSeries Series() =>
            new(Enumerable.Range(0, 4000).Select(row => random.NextNormal() * (3 + (2 * Math.Sin(row / 200.0)))));
        var book = new PositionLosses(["a", "b"], [Series(), Series()]);

        var (raw, filtered) =
            (JointFitter.Fit(book, Filtered with { Filter = false }), JointFitter.Fit(book, Filtered));

        Assert.InRange(raw.Model.TailDependence()[0][1], 0.25, 1);
        Assert.InRange(filtered.Model.TailDependence()[0][1], 0, 0.06);
        Assert.Null(raw.Model.NextBlock);
    }

    [Fact]
    public void A_figure_over_many_blocks_says_that_the_volatility_is_held()
    {
        var model = JointFitter.Fit(DowData.Book(1), Filtered).Model;

        Assert.Empty(Examples.Ask(model, "--any 0.1").Warnings);
        Assert.Equal("volatility-held", Assert.Single(Examples.Ask(model, "--any 0.1 --blocks 52").Warnings).Code);
    }

    [Fact]
    public void Answers_say_which_block_and_unit_they_are_for()
    {
        var stock = DowData.Book(1);
        var model = JointFitter.Fit(new PositionLosses(stock.Names, stock.Series) { Unit = "EUR" }, Filtered).Model;
        (BlockSize?, NextBlock?, string?) expected = (BlockSize.Rows(5), new NextBlock(After: null, Rows: 2528), "EUR");

        var chance = Examples.Ask(model, "--any 0.1 --blocks 2");
        var sum = AggregateLoss.Of(model, new() { Threshold = 0.1 });

        Assert.Equal(expected, (chance.Block, chance.NextBlock, chance.Unit));
        Assert.Equal(expected, (sum.Block, sum.NextBlock, sum.Unit));
    }

    [Fact]
    public void Groups_are_netted_before_their_maxima_are_taken_and_still_ones_are_left_out()
    {
        var (stocks, opposite) = (DowData.Book(1, -1, 2).Series, DowData.Book(0, 0, -2).Series[2]);
        var tagged = new PositionLosses(
            ["w", "x", "x2", "y", "z"], [stocks[0], stocks[1], stocks[2], stocks[2], opposite])
        {
            Tags = [new PositionTag("desk", ["pair", "pair", "alone", "flat", "flat"])],
        };
        var netted = new PositionLosses(["pair", "alone"], [DowData.Book(1, -1).Total, stocks[2]]);

        var fit = JointFitter.Fit(tagged, Filtered with { By = "desk" });

        var (expected, read) = (JointFitter.Fit(netted, Filtered).Model, JointModel.Parse(fit.Model.ToJson()));
        Assert.Equal(expected.Names, read.Names);
        Assert.Equal(expected.Margins, read.Margins);
        Assert.Equal(expected.AtomLaw.ToRowMajor(), read.AtomLaw.ToRowMajor());
        Assert.Equal("desk", read.By);
        Assert.Contains(fit.Warnings, warning =>
            warning is { Code: "still-positions" } && warning.Message.Contains("'flat'", StringComparison.Ordinal));
    }
}
