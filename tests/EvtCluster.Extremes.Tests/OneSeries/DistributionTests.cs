using CsCheck;
using EvtCluster.Extremes.Margins;
using MathNet.Numerics;
using MathNet.Numerics.Statistics;
using static EvtCluster.Extremes.Tests.OneSeries.Checks;

namespace EvtCluster.Extremes.Tests.OneSeries;

public class DistributionTests
{
    public static TheoryData<bool, double> Laws =>
        new MatrixTheoryData<bool, double>([true, false], [-0.6, -0.1, -1e-9, 0, 1e-9, 0.004, 0.2]);

    [Fact]
    public void Quantile_and_CDF_invert_each_other_far_into_the_tail() =>
        Gen.Select(Gen.Bool, Between(-0.5, 1.5), PowerOfTen(-12, -0.01)).Always(drawn =>
        {
            var (law, probability) = (Law(drawn.Item1, drawn.Item2), drawn.Item3);
            Close(probability, law.Survival(law.TailQuantile(probability)), 1e-8);
            Assert.Equal(probability, law.Cdf(law.Quantile(probability)), 1e-12);
        }, 1000);

    [Theory]
    [MemberData(nameof(Laws))]
    public void The_density_is_the_slope_of_the_CDF(bool isGev, double shape)
    {
        var law = Law(isGev, shape);
        var x = law.Quantile(0.7);
        Close((law.Cdf(x + 1e-5) - law.Cdf(x - 1e-5)) / 2e-5, law.Density(x), 1e-8);
    }

    [Theory]
    [MemberData(nameof(Laws))]
    public void Moments_and_ES_are_integrals_of_the_quantile(bool isGev, double shape)
    {
        var law = Law(isGev, shape);
        double MeanBeyond(double tail, Func<double, double> of) =>
            Integrate.GaussKronrod(
                s => of(law.LogTailQuantile(Math.Log(tail) - Math.Exp(s))) * Math.Exp(s - Math.Exp(s)), -36, 5, 1e-12);

        Close(MeanBeyond(1, x => x), law.Mean(), 1e-9);
        Close(MeanBeyond(1, x => Math.Pow(x - law.Mean(), 2)), law.Variance(), 1e-8);
        Assert.All([0.5, 0.01, 1e-12], tail =>
            Close(MeanBeyond(tail, x => x), law.ExpectedShortfall(Level.OfTail(tail)), 1e-9));
    }

    [Theory]
    [MemberData(nameof(Laws))]
    public void Draws_have_the_laws_mean(bool isGev, double shape)
    {
        var law = Law(isGev, shape);
        Assert.Equal(law.Mean(), Draw(law, 40_000, seed: 3).Mean(), 4 * Math.Sqrt(law.Variance() / 40_000));
    }

    [Fact]
    public void Special_shapes_are_the_textbook_laws()
    {
        Close(Math.Exp(-Math.Exp(-1.5)), new Gev(0, 1, 0).Cdf(1.5), 1e-15);
        Close(Math.Exp(-1 / 7.0), new Gev(1, 1, 1).Cdf(7), 1e-15);
        Close(1 / 49.0, new Gpd(1, 0.5, 0.5).Survival(7), 1e-15);
        Close(0.3, new Gpd(0, 1, -1).Cdf(0.3), 1e-15);
        Close(-5000, new Gev(0, 1, 0).LogSurvival(5000), 1e-15);
        Assert.Equal((0, 1), (new Gev(0, 1, -0.5).Density(3), new Gev(0, 1, -0.5).Cdf(3)));
        Assert.Equal(
            (double.PositiveInfinity, double.PositiveInfinity),
            (new Gev(0, 1, 1).Mean(), new Gpd(0, 1, 0.5).Variance()));
    }

    [Fact]
    public void A_body_joins_its_tail_at_the_threshold()
    {
        // 1 to 8 each have probability 0.1, and beyond 8 lies an exponential tail of probability 0.2 and mean 10.
        var law = LossLaw.Of([3, 1, 2, 4, 5, 6, 7, 8, 9, 30], new Gpd(8, 2, 0));
        Assert.Equal(7, law.ValueAtRisk(Level.Of(0.7)));
        Close(((0.05 * 7) + (0.1 * 8) + (0.2 * 10)) / 0.35, law.ExpectedShortfall(Level.Of(0.65)), 1e-14);
        Close(8 + (2 * Math.Log(20)), law.ValueAtRisk(Level.Of(0.99)), 1e-14);
        Close(0.4, law.Survival(6.5), 1e-14);
    }

    [Fact]
    public void A_samples_quantile_is_the_order_statistic_however_the_product_rounds()
    {
        var law = LossLaw.Empirical([.. Enumerable.Range(1, 100).Select(rank => (double)rank)]);
        Assert.All(
            Enumerable.Range(1, 99), percent => Assert.Equal(percent, law.ValueAtRisk(Level.Of(percent / 100.0))));
        Close(98, law.ExpectedShortfall(Level.Of(0.95)), 1e-14);
    }

    private static ITailDistribution Law(bool isGev, double shape) =>
        isGev ? new Gev(3, 2, shape) : new Gpd(3, 2, shape);
}
