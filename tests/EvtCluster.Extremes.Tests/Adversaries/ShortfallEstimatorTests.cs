using EvtCluster.Extremes.Adversaries;
using EvtCluster.Extremes.Dependence;
using EvtCluster.Extremes.Margins;
using MathNet.Numerics;
using MathNet.Numerics.Integration;
using MathNet.Numerics.Statistics;

namespace EvtCluster.Extremes.Tests.Adversaries;

public sealed class ShortfallEstimatorTests
{
    [Theory]
    [InlineData(-0.3, 0.95)]
    [InlineData(0, 0.5)]
    [InlineData(0, 0.95)]
    [InlineData(0.3, 0.99)]
    [InlineData(0.3, 0.999999999)]
    [InlineData(0.9, 0.999)]
    public void Two_independent_positions_match_quadrature(double shape, double level)
    {
        var cell = Independent(shape).Stress(Adversary.Unconstrained, 0, level).Cell;

        Assert.Equal(
            ShortfallOfSum(new Gev(0, 1, shape), Level.Of(level)), cell.Nominal!.Value, 4 * cell.StandardError!.Value);
        Assert.InRange(cell.StandardError.Value / cell.Nominal.Value, 0, 0.002);
        Assert.Equal(0.5, cell.NominalContributions![0] / cell.Nominal.Value, 0.01);
    }

    [Fact]
    public void Standard_errors_are_the_size_of_the_true_errors()
    {
        var (model, exact) = (Independent(0.3), ShortfallOfSum(new Gev(0, 1, 0.3), Level.Of(0.99)));

        var scores = Enumerable.Range(1, 40).Select(seed => model.Stress(Adversary.Unconstrained, 0, 0.99, seed).Cell)
            .Select(cell => (cell.Nominal!.Value - exact) / cell.StandardError!.Value).ToArray();

        Assert.InRange(scores.Mean(), -0.55, 0.55);
        Assert.InRange(scores.StandardDeviation(), 0.65, 1.35);
    }

    [Theory]
    [InlineData(Adversary.FixedMargins)]
    [InlineData(Adversary.MaxStable)]
    public void Plain_draws_from_the_worst_model_have_its_value_and_contributions(Adversary adversary)
    {
        const int Draws = 600_000;
        var outcome = StressModels.Mixed.Stress(adversary, 0.5);
        var rows = new double[3 * Draws];
        JointModel.Parse(outcome.WorstModel!.ToJson()).Sample(new SeededRandom(7), rows);

        var tail = rows.Chunk(3).OrderByDescending(row => row.Sum()).Take(Draws / 20).ToArray();

        // Plain simulation of this many draws has a standard error of about 0.04.
        Assert.Equal(tail.Average(row => row.Sum()), outcome.Cell.Value!.Value, 0.15);
        Assert.All([0, 1, 2], k => Assert.Equal(tail.Average(row => row[k]), outcome.Cell.Contributions![k], 0.12));
        Assert.True(outcome.Cell.Value > outcome.Cell.Nominal + 0.5);
    }

    [Fact]
    public void A_tail_that_the_sampler_hardly_reaches_is_flagged()
    {
        // A sum of many bounded independent losses is extreme only when all of them are, and the sampler pushes one at
        // a time.
        var model = StressModels.Of(
            [.. Enumerable.Repeat(new Gev(0, 1, -0.5), 12)],
            [.. Enumerable.Range(0, 12).Select(j => Enumerable.Range(0, 12).Select(k => j == k ? 1.0 : 0).ToArray())]);

        Assert.Equal(
            "few-tail-draws", Assert.Single(model.Stress(Adversary.Unconstrained, 0, 0.999999).Cell.Warnings).Code);
        Assert.Empty(model.Stress(Adversary.Unconstrained, 0, 0.99).Cell.Warnings);
    }

    [Theory]
    [InlineData(0.6, 9)]
    [InlineData(0.7, (10 + (0.5 * 8)) / 1.5)]
    [InlineData(0.99, 10)]
    public void The_empirical_shortfall_counts_a_part_of_the_last_block(double level, double expected) =>
        Assert.Equal(expected, StressLoss.Empirical([1, 10, 4, 8, 2], Level.Of(level)), 1e-12);

    private static JointModel Independent(double shape) =>
        StressModels.Of([new Gev(0, 1, shape), new Gev(0, 1, shape)], [[1, 0], [0, 1]]);

    // min over z of z + E(X + Y - z)⁺/p. By symmetry Y is taken as the smaller, and X's part is its closed-form mean
    // excess.
    private static double ShortfallOfSum(Gev law, Level level)
    {
        double Payoff(double z, double gumbel)
        {
            var smaller = law.FromGumbel(gumbel);
            var from = Math.Max(smaller, z - smaller);
            var tail = Math.Min(law.Survival(from), 1 - 1e-12);
            var density = Math.Exp(-gumbel - Math.Exp(-gumbel));
            return tail == 0 ? 0 : 2 * density * tail * (law.ExpectedShortfall(Level.OfTail(tail)) + smaller - z);
        }

        double Bound(double z)
        {
            var kink = law.ToGumbel(z / 2);
            var below = GaussLegendreRule.Integrate(gumbel => Payoff(z, gumbel), -3.3, kink, 256);
            return z
                + ((below
                    + GaussLegendreRule.Integrate(gumbel => Payoff(z, gumbel), kink, kink + 30, 128)) / level.Tail);
        }

        var scale = Math.Max(law.ValueAtRisk(level), 1);
        return Bound(
            scale * FindMinimum.OfScalarFunctionConstrained(multiple => Bound(scale * multiple), 0.5, 2.2, 1e-6));
    }
}
