using EvtCluster.Contracts;
using EvtCluster.Extremes.Margins;
using EvtCluster.Grains.Portfolios;
using static EvtCluster.Cluster.Tests.StoredBooks;

namespace EvtCluster.Cluster.Tests;

public sealed class RunReviewTests
{
    private static readonly RunReview Review = new(Alerts);
    private static readonly PortfolioState Limited = Book(new() { StressExpectedShortfall = 500 });

    [Fact]
    public void A_run_gives_its_change_since_the_one_before_and_its_own_breaches()
    {
        var before = Review.Of(Run(), Limited, [Sweep("first", JobState.Completed, (0.99, 450))], null, Now);

        var run = Review.Of(
            Run(hour: 1), Limited.WithValueAtRisk(130), [Sweep("first", JobState.Completed, (0.99, 520))], before, Now);

        Assert.Empty(before.Alerts);
        Assert.Equal(
            (30, 0, 70), (run.Change!.ValueAtRisk, run.Change.ExpectedShortfall, run.Change.StressExpectedShortfall));
        Assert.Equal(LimitedFigure.StressExpectedShortfall, Assert.Single(run.Alerts).Limit!.Figure);
    }

    [Fact]
    public void A_block_s_figures_are_not_compared_with_one_day_s()
    {
        var before = Review.Of(Run(), Limited, [], null, Now);
        var monthly =
            Limited with { Headline = Limited.Headline with { Horizon = BookRisk.WorstOf(BlockSize.Month, default) } };

        Assert.Null(Review.Of(Run(hour: 1), monthly, [], before, Now).Change);
    }

    [Fact]
    public void The_next_block_s_stress_figure_says_so_and_is_not_compared_with_a_long_run_one()
    {
        var week = new Horizon { Kind = HorizonKind.WorstOfBlock, Block = BlockSize.Week };
        var book = Book(new RiskLimits { StressExpectedShortfall = 500 });
        book = book with { Headline = book.Headline with { StressHorizon = week } };
        var sweep = Sweep("first", JobState.Completed, (0.99, 600));
        var filtered = sweep with { Job = sweep.Job with { Grid = new SweepRequest { Filter = true } } };
        var review = new RunReview(Alerts);

        var run = review.Of(Run(hour: 1), book, [filtered], review.Of(Run(), book, [sweep], null, Now), Now);

        Assert.Equal((0, null), (run.Change!.ValueAtRisk, run.Change.StressExpectedShortfall));
        Assert.Contains("worst loss in the next week", Assert.Single(run.Alerts).Message, StringComparison.Ordinal);
        Assert.True(Assert.Single(LimitChecks.Of(RunReview.Noted(book, run, [filtered]))).Horizon!.IsNextBlock);
    }

    [Fact]
    public void A_cancelled_sweep_is_a_failure_and_no_breach()
    {
        var run = Review.Of(Run(), Limited, [Sweep("first", JobState.Cancelled)], null, Now);

        Assert.Equal("The run's sweep sweep-1 was cancelled.", Assert.Single(run.Alerts).Message);
        Assert.Null(run.Headline!.StressExpectedShortfall);
    }

    [Fact]
    public void A_run_that_ends_late_does_not_displace_a_later_one()
    {
        var noted = RunReview.Noted(Limited, Run(hour: 2), [Sweep("first", JobState.Completed, (0.99, 400))]);

        noted = RunReview.Noted(noted, Run(hour: 1), [Sweep("first", JobState.Completed, (0.99, 900))]);

        Assert.Equal(("run-2", 400), (noted.LastRun!.Id, StressFigure.Present(noted)!.Value));
    }
}
