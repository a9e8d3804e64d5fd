using EvtCluster.Extremes.Dependence;
using EvtCluster.Extremes.Dependence.Fitting;
using static EvtCluster.Extremes.Tests.Dependence.Examples;

namespace EvtCluster.Extremes.Tests.Dependence;

public sealed class FitCacheTests
{
    private static readonly JointFitOptions Quick = new() { Width = 4, Steps = 5 };
    private static readonly double[][] Rows = Draw(MixedShapes, 40);

    [Fact]
    public void Positions_of_other_sizes_get_the_kept_fit_and_it_is_the_one_that_training_gives()
    {
        var cache = new FitCache(capacity: 1000);
        var resized = Ranks([.. Rows.Select(row => new[] { 2 * row[0], 1e6 * row[1], row[2] })]);

        var (first, second) = (cache.Fit(Ranks(Rows), Quick, default), cache.Fit(resized, Quick, default));

        Assert.Same(first, second);
        Assert.Equal(JointFitter.FitDependence(resized, Quick).Law.ToRowMajor(), second.ToRowMajor());
    }

    [Fact]
    public void Any_other_rank_or_option_gets_a_fit_of_its_own()
    {
        var cache = new FitCache(capacity: 1000);
        double[][] changed = [.. Rows[..^1], [Rows[^1][0], Rows[^1][1], 1e9]];
        (double[][] Rows, JointFitOptions Options)[] cases =
        [
            (Rows, Quick),
            (changed, Quick),
            (Rows, Quick with { Seed = 2 }),
            (Rows, Quick with { Steps = 6 }),
            (Rows, Quick with { Width = 5 }),
        ];

        Assert.All(cases, each => Assert.Equal(
            JointFitter.FitDependence(Ranks(each.Rows), each.Options).Law.ToRowMajor(),
            cache.Fit(Ranks(each.Rows), each.Options, default).ToRowMajor()));
    }

    // Each fit has 15 shares, so two are kept.
    [Fact]
    public void The_oldest_fit_makes_room()
    {
        var cache = new FitCache(capacity: 30);
        AtomLaw Fit(int seed) => cache.Fit(Ranks(Rows), Quick with { Seed = seed }, default);

        var (first, second, _) = (Fit(1), Fit(2), Fit(3));

        Assert.Same(second, Fit(2));
        Assert.NotSame(first, Fit(1));
    }

    private static PickandsEstimates Ranks(double[][] rows) => new(Columns(rows));
}
