using EvtCluster.Contracts;
using EvtCluster.Extremes.Margins;
using EvtCluster.Grains.Portfolios;
using static EvtCluster.Cluster.Tests.StoredBooks;

namespace EvtCluster.Cluster.Tests;

public sealed class LimitChecksTests
{
    private static readonly RiskLimits OnStress = new() { StressExpectedShortfall = 500 };

    [Theory]
    [InlineData(159.0, LimitState.Kept)]
    [InlineData(160.0, LimitState.Warning)]
    [InlineData(200.0, LimitState.Warning)]
    [InlineData(200.1, LimitState.Breached)]
    [InlineData(null, LimitState.Breached)]
    public void A_figure_warns_from_its_warning_level_and_breaches_above_its_limit(double? value, LimitState state)
    {
        var use = Assert.Single(LimitChecks.Of(Book(new() { ValueAtRisk = 200, WarnAt = 0.8 }).WithValueAtRisk(value)));

        Assert.Equal((state, value / 200), (use.State, use.Use));
    }

    [Fact]
    public void A_worst_case_is_not_computed_without_a_ball_and_is_infinite_with_one()
    {
        var inBall = Book(new() { RobustExpectedShortfall = 200 });
        var without = inBall with { Definition = inBall.Definition with { Risk = new RiskOptions() } };

        Assert.Equal(LimitState.Breached, StateOf(inBall));
        Assert.Equal(LimitState.NotComputed, StateOf(without));
    }

    [Theory]
    [InlineData("first", JobState.Completed, 0.99, 600.0, LimitState.Breached)]
    [InlineData("first", JobState.Completed, 0.99, 400.0, LimitState.Kept)]
    [InlineData("first", JobState.Completed, 0.99, null, LimitState.Breached)]
    [InlineData("first", JobState.Completed, 0.95, 600.0, LimitState.NotComputed)]
    [InlineData("first", JobState.Cancelled, 0.99, 400.0, LimitState.NotComputed)]
    [InlineData("older", JobState.Completed, 0.99, 600.0, LimitState.NotComputed)]
    public void The_stress_limit_takes_only_a_whole_sweep_of_the_present_fit_at_its_level(
        string fit, JobState ending, double level, double? largest, LimitState state)
    {
        var swept = RunReview.Noted(Book(OnStress), Run(fit), [Sweep(fit, ending, (level, 300), (level, largest))]);

        Assert.Equal(state, StateOf(swept));
    }

    [Fact]
    public void A_run_without_figures_leaves_the_stress_figure_of_the_fit_that_still_stands()
    {
        var swept = RunReview.Noted(Book(OnStress), Run(), [Sweep("first", JobState.Completed, (0.99, 600))]);

        var failed = RunReview.Noted(swept, Run(hour: 1) with { Snapshot = null }, []);

        Assert.Equal(600, Assert.Single(LimitChecks.Of(failed)).Value);
    }

    [Fact]
    public void A_stress_figure_that_the_first_release_kept_in_its_last_run_still_counts()
    {
        var book = Book(OnStress);
        book = book with { LastRun = Run() with { Headline = book.Headline with { StressExpectedShortfall = 600 } } };

        Assert.Equal(LimitState.Breached, StateOf(book));
        Assert.Equal(LimitState.Breached, StateOf(RunReview.Noted(book, Run(hour: 1) with { Snapshot = null }, [])));
    }

    [Fact]
    public void Data_turns_stale_at_the_midnight_after_its_last_allowed_day()
    {
        var book = Book(new() { DataAgeDays = 3 });
        var due = new DateTimeOffset(2027, 3, 13, 0, 0, 0, TimeSpan.Zero);

        Assert.Equal(due, LimitChecks.StaleFrom(LimitChecks.AgeOf(book, Now)));
        Assert.False(LimitChecks.AgeOf(book, due.AddTicks(-1)).IsStale);
        Assert.True(LimitChecks.AgeOf(book, due).IsStale);
        Assert.Null(LimitChecks.StaleFrom(LimitChecks.AgeOf(Book(new() { DataAgeDays = int.MaxValue }), Now)));
    }

    private static LimitState StateOf(PortfolioState book) => Assert.Single(LimitChecks.Of(book)).State;
}
