using EvtCluster.Extremes.Backtesting;
using EvtCluster.Extremes.Margins;
using MathNet.Numerics.Distributions;
using static EvtCluster.Extremes.Tests.Backtesting.DowData;

namespace EvtCluster.Extremes.Tests.Backtesting;

public class ContributionsTests
{
    [Theory]
    [InlineData("order=3 delta=0.05")]
    [InlineData("model=garch-pot ball=wasserstein delta=100")]
    [InlineData("model=gev block=20 order=4 delta=0.01")]
    public void Parts_sum_to_the_es_and_a_hedge_is_negative(string flags)
    {
        var (parts, row) = Split(Book(2e6, 3e6, 1e6, -0.3e6, 0), flags);

        Assert.Equal(1, parts.Sum(part => part.Nominal)!.Value / row.ExpectedShortfall!.Value, 1e-12);
        Assert.Equal(1, parts.Sum(part => part.Robust)!.Value / row.RobustExpectedShortfall!.Value, 1e-12);
        Assert.True(parts[3].Nominal < 0);
        Assert.Equal(0, parts[4].Nominal);
    }

    // For normal losses a position's part is its covariance with the book over the book's variance, times the ES.
    [Fact]
    public void Normal_losses_give_the_closed_form_within_the_stated_error()
    {
        var shortfall = Math.Sqrt(10) * Normal.PDF(0, 1, Normal.InvCDF(0, 1, 0.99)) / 0.01;
        double[] misses = [.. Enumerable.Range(0, 60).Select(seed =>
        {
            var random = new SeededRandom(seed);
            double[] first = [.. Enumerable.Range(0, 4000).Select(_ => random.NextNormal())];
            var (parts, row) = Split(
                new(["a", "b"], [new(first), new(first.Select(x => (2 * x) + random.NextNormal()))]), "");
            Assert.Equal(1, row.ExpectedShortfall!.Value / shortfall, 0.12);
            return (parts[0].Nominal!.Value - (0.3 * row.ExpectedShortfall.Value)) / parts[
                0].NominalStandardError!.Value;
        })];

        Assert.Equal(0, misses.Average(), 0.4);
        Assert.Equal(1, Math.Sqrt(misses.Average(miss => miss * miss)), 0.25);
    }

    [Fact]
    public void A_worst_case_falls_on_the_position_with_the_heavy_tail()
    {
        var random = new SeededRandom(1);
        LossSeries Draw(Func<double> loss) => new(Enumerable.Range(0, 20_000).Select(_ => loss()));
        var (parts, _) =
            Split(
                new(["light", "heavy"], [Draw(random.NextNormal), Draw(() => new Gpd(0, 1, 0.25).Sample(random))]),
                "delta=0.05");

        Assert.True(parts[1].Robust - parts[1].Nominal > 20 * Math.Abs((parts[0].Robust - parts[0].Nominal)!.Value));
    }

    [Fact]
    public void An_infinite_es_has_no_parts()
    {
        var (parts, _) = Split(Book(1, 1), "order=1 delta=0.01");

        Assert.All(parts, part => Assert.True(part is { Nominal: > 0, Robust: null }));
    }

    private static (Contribution[] Parts, RiskRow Row) Split(PositionLosses book, string flags)
    {
        var risk = RiskAnalysis.Run(
            book.Total,
            RiskOptions.Parse(Flags($"{flags} levels=0.99 interval=none")),
            TestContext.Current.CancellationToken);
        return (Contributions.Of(book, risk, Level.Of(0.99)), risk.Rows[0]);
    }
}
