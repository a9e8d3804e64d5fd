using CsCheck;
using EvtCluster.Extremes.Margins;
using EvtCluster.Extremes.Robustness;
using MathNet.Numerics;
using static EvtCluster.Extremes.Tests.OneSeries.Checks;

namespace EvtCluster.Extremes.Tests.OneSeries;

public class BallTests
{
    private static readonly double[] Sample = Draw(new Gpd(0, 1, 0.1), 200, seed: 1);

    [Theory]
    [InlineData(0.3, 0.01)]
    [InlineData(1e-12, 0.5)]
    [InlineData(0.01, 1e-10)]
    public void At_order_two_the_worst_probability_is_the_chi_square_bound(double probability, double delta) => Close(
        probability + Math.Sqrt(SpecialFunctions.Expm1(delta) * probability * (1 - probability)),
        new RenyiBall(2, delta).Probability(probability), 1e-10);

    [Fact]
    public void The_rainfall_example_has_its_corrected_worst_case() =>
        Assert.Equal(
            133.13,
            new RenyiBall(2, 0.05).ValueAtRisk(LossLaw.Of(new Gev(40.783, 9.72838, 0.107236)), Level.Of(0.99)),
            0.005);

    [Theory]
    [InlineData(-0.3, 0.99, 0.05)]
    [InlineData(0.2, 0.999, 0.01)]
    [InlineData(0.2, 0.6, 0.01)]
    [InlineData(0.2, 0.6, 3)]
    [InlineData(0.499, 0.99, 0.01)]
    public void At_order_two_the_worst_ES_is_the_dual_with_closed_form_moments(double shape, double level, double delta)
    {
        var tail = new Gpd(2, 1, shape);
        var (body, law) = (Sample.Where(loss => loss <= 2).ToArray(), LossLaw.Of(Sample, tail));
        double Bound(double z)
        {
            var from = Math.Max(z, 2);
            var (mass, beyond) =
                ((1 - (body.Length / 200.0)) * tail.Survival(from), new Gpd(from - z, 1 + (shape * (from - 2)), shape));
            var mean = (body.Sum(loss => Math.Max(0, loss - z)) / 200) + (mass * beyond.Mean());
            var square = (body.Sum(loss => Math.Pow(Math.Max(0, loss - z), 2)) / 200)
                + (mass * (beyond.Variance() + Math.Pow(beyond.Mean(), 2)));
            return z + (Least(
                s => Math.Sqrt(Math.Exp(delta) * (square + (2 * s * mean) + (s * s))) - s, 0, 1000) / (1 - level));
        }

        var expected = Least(Bound, 0, Math.Min(200, tail.TailQuantile(1e-12)));
        Close(expected, new RenyiBall(2, delta).ExpectedShortfall(law, Level.Of(level)), 1e-7);
    }

    [Theory]
    [InlineData(0.99, 0.05)]
    [InlineData(0.999, 0.2)]
    [InlineData(0.5, 1e-4)]
    public void At_order_one_the_worst_ES_of_an_exponential_law_is_the_exponential_moment_dual(
        double level, double delta)
    {
        // θ = 1 - e^-t, where E e^(θ(X - z)⁺) = 1 + e^-z·θ/(1 - θ).
        double Bound(double z) =>
            z + (Least(
                t => (delta + Math.Log(1 + (Math.Exp(-z) * (Math.Exp(t) - 1)))) / (1 - Math.Exp(-t)),
                1e-4,
                25) / (1 - level));

        var found = new RenyiBall(1, delta).ExpectedShortfall(LossLaw.Of(new Gpd(0, 1, 0)), Level.Of(level));
        Close(Least(Bound, 0, 22), found, 1e-7);
    }

    [Fact]
    public void Worst_cases_equal_the_nominal_at_zero_rise_with_the_radius_and_fall_with_the_order() =>
        Gen.Select(Laws(), PowerOfTen(-6, -0.2), PowerOfTen(-6, 0.5), OneOf(1.0, 1.01, 1.5, 2, 10, 500)).Always(drawn =>
        {
            var (law, level, delta, order) = (drawn.Item1, Level.OfTail(drawn.Item2), drawn.Item3, drawn.Item4);
            double[] Figures(Ball ball) =>
                [ball.ValueAtRisk(law, level), ball.ExpectedShortfall(law, level), ball.TailProbability(law, 1.5)];
            void Rising(params Ball[] balls)
            {
                var figures = balls.Select(Figures).ToArray();
                Assert.Equal([law.ValueAtRisk(level), law.ExpectedShortfall(level), law.Survival(1.5)], figures[0]);
                Assert.All(figures.Zip(figures.Skip(1)).SelectMany(pair => pair.First.Zip(pair.Second)), pair =>
                    Assert.True(
                        pair.First <= pair.Second + (1e-8 * Math.Abs(pair.Second)), $"{pair.First} > {pair.Second}"));
            }

            Rising(
                new RenyiBall(order, 0),
                new RenyiBall(1.2 * order, delta),
                new RenyiBall(order, delta),
                new RenyiBall(order, 1.1 * delta));
            Rising(new TransportBall(0), new TransportBall(delta), new TransportBall(1.1 * delta));
        }, 200);

    [Fact]
    public void The_worst_tail_probability_inverts_the_worst_VaR() =>
        Gen.Select(Between(0, 1.5), PowerOfTen(-9, -0.5), PowerOfTen(-4, 0), Between(1.2, 8)).Always(drawn =>
        {
            var (shape, tail, delta, order) = drawn;
            foreach (var law in (LossLaw[])[LossLaw.Of(new Gev(0, 1, shape)), LossLaw.Of(new Gpd(0, 1, shape))])
            {
                Assert.All<Ball>([new RenyiBall(order, delta), new TransportBall(delta)], ball =>
                    Close(tail, ball.TailProbability(law, ball.ValueAtRisk(law, Level.OfTail(tail))), 1e-7));
            }
        });

    [Fact]
    public void The_transport_VaR_is_where_lifting_the_quantiles_costs_the_radius() =>
        Gen.Select(Laws(), Between(0.01, 0.6)).Always(drawn =>
    {
        var (law, tail) = drawn;
        var worst = new TransportBall(0.02).ValueAtRisk(law, Level.OfTail(tail));
        var lift = Enumerable.Range(0, 20_000)
            .Average(i => Math.Max(0, worst - law.ValueAtRisk(Level.OfTail(tail * (i + 0.5) / 20_000))));
        Close(0.02, tail * lift, 2e-3);
    }, 30);

    [Fact]
    public void On_a_uniform_law_the_transport_figures_are_areas_of_triangles()
    {
        var (law, ball) = (LossLaw.Of(new Gpd(0, 1, -1)), new TransportBall(0.005));
        Close(0.6, ball.ValueAtRisk(law, Level.Of(0.5)), 1e-12);
        Close(0.3, ball.TailProbability(law, 0.8), 1e-12);
        Close(0.76, ball.ExpectedShortfall(law, Level.Of(0.5)), 1e-12);
        Assert.Equal(1, ball.TailProbability(law, 0.05));
    }

    [Fact]
    public void The_worst_mean_of_any_function_has_its_closed_forms()
    {
        // While no weight reaches 0, order 2 adds √(e^δ - 1) standard deviations.
        Close(2.5 + Math.Sqrt(1.25 * (Math.Exp(0.1) - 1)), new RenyiBall(2, 0.1).Expectation([1, 2, 3, 4]), 1e-9);

        // The weights (0, 0, 1/4, 3/4) have divergence ln 2.5 from equal ones, and are linear in the values above a
        // floor.
        Close(3.75, new RenyiBall(2, Math.Log(2.5)).Expectation([1, 2, 3, 4]), 1e-7);
        Assert.Equal(4, new RenyiBall(2, 5).Expectation([1, 2, 3, 4]));

        // Kullback-Leibler shifts a normal law by √(2δ).
        double[] grid = [.. Enumerable.Range(-100, 201).Select(step => step / 10.0)];
        Close(
            Math.Sqrt(0.6), new RenyiBall(1, 0.3).Expectation(grid, [.. grid.Select(x => Math.Exp(-x * x / 2))]), 1e-9);
        Close(new RenyiBall(3.5, 0.2).Probability(0.05), new RenyiBall(3.5, 0.2).Expectation([0, 1], [95, 5]), 1e-9);
    }

    [Fact]
    public void The_worst_ES_is_infinite_exactly_when_the_worst_shape_reaches_one()
    {
        var (law, level) = (LossLaw.Of(new Gpd(0, 1, 0.5)), Level.Of(0.99));
        Assert.Equal(double.PositiveInfinity, new RenyiBall(2, 1e-6).ExpectedShortfall(law, level));
        Assert.Equal(double.PositiveInfinity, new RenyiBall(1, 1e-6).ExpectedShortfall(law, level));
        Assert.True(double.IsFinite(new RenyiBall(2.001, 1).ExpectedShortfall(law, level)));
    }

    private static Gen<LossLaw> Laws() => Gen.Select(Gen.Int[0, 2], Between(-0.7, 0.9), (kind, shape) => kind switch
    {
        0 => LossLaw.Of(new Gev(0, 1, shape)),
        1 => LossLaw.Of(Sample, new Gpd(2, 1, shape)),
        _ => LossLaw.Empirical(Sample),
    });
}
