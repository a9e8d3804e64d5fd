using EvtCluster.Extremes.Margins;
using EvtCluster.Extremes.Robustness;
using MathNet.Numerics.Statistics;
using static EvtCluster.Extremes.Tests.OneSeries.Checks;

namespace EvtCluster.Extremes.Tests.OneSeries;

public class BallChoiceTests
{
    [Theory]
    [InlineData(1, 0.19315)]
    [InlineData(2, 0.28768)]
    [InlineData(4, 0.38523)]
    public void The_estimator_finds_the_divergence_between_two_exponential_laws(double order, double expected)
    {
        // Rate 2 from rate 1: ln(2^a/(a + 1))/(a - 1), and ln 2 - 1/2 at a = 1.
        double[] sample = [.. Draw(new Gpd(0, 0.5, 0), 20_000, seed: 1).Order()];
        var mean = NearestNeighbours.Terms(sample, new Gpd(0, 1, 0), order, 1, new SeededRandom(2), default).Average();
        Assert.Equal(expected, order == 1 ? mean : Math.Log(1 + ((order - 1) * mean)) / (order - 1), 0.03);
    }

    [Theory]
    [InlineData(10)]
    [InlineData(1)]
    public void On_the_right_law_the_estimate_is_near_zero_and_as_noisy_as_it_says(int decimals)
    {
        var estimates = Enumerable.Range(1, 60)
            .Select(seed =>
                new LossSeries(Draw(new Gev(0, 1, 0.1), 100, seed).Select(value => Math.Round(value, decimals)))
                    .Risk($"model=gev block=1 delta=auto interval=none seed={seed}").Ball!)
            .ToArray();
        var (mean, spread) = estimates.Select(ball => ball.Estimate!.Value).MeanStandardDeviation();
        Assert.Equal(0, mean, 0.06);
        Assert.InRange(estimates.Average(ball => ball.Estimate!.StandardError) / spread, 0.7, 1.5);
        Assert.All(estimates, ball => Assert.Equal(Math.Max(0, ball.Estimate!.Value), ball.Delta));
    }

    [Fact]
    public void A_ball_without_a_radius_takes_the_upper_bound()
    {
        var ball = Danish.Risk("ball=renyi").Ball!;
        Assert.True(ball.Delta == ball.Estimate!.Upper && ball.Delta > ball.Estimate.Value);
    }

    [Fact]
    public void The_automatic_order_raises_the_shape_by_one_standard_error()
    {
        var result = Danish.Risk("order=auto delta=0.01");
        Close(result.Fit.Shape + result.Fit.StandardErrors!.Shape, result.Ball!.TailIndex, 1e-12);
    }

    [Fact]
    public void The_automatic_order_of_a_light_tail_is_one()
    {
        var result = PortPirie.Risk("model=gev block=1 order=auto delta=0.01");
        Assert.Equal(1, result.Ball!.Order);
        Assert.Contains("order-one", result.Codes());
    }

    [Fact]
    public void Cross_validation_needs_a_lower_order_for_a_smaller_radius()
    {
        var series = new LossSeries(Draw(new Gpd(0, 1, 0.2), 5000, seed: 1));
        var (narrow, wide) = (series.Risk("order=cv delta=0.005").Ball!, series.Risk("order=cv delta=0.02").Ball!);
        Assert.True(narrow.Order < wide.Order, $"{narrow.Order}, {wide.Order}");
        Assert.Equal(
            new OrderValidation(0.99, series.Losses.ToArray().Order().ElementAt(4949), 10, 625, 10), wide.Validation);
    }
}
