using EvtCluster.Extremes.Dependence;
using EvtCluster.Extremes.Margins;
using static EvtCluster.Extremes.Tests.Dependence.Examples;

namespace EvtCluster.Extremes.Tests.Dependence;

/// <summary>Kuiper's closed forms against the paper's duals, simulated point by point and minimised over λ.</summary>
public sealed class WorstCaseTests
{
    private const int Blocks = 40_000;

    [Theory]
    [InlineData(0.002)]
    [InlineData(0.05)]
    [InlineData(0.4)]
    public void Theorem_4_1_matches_its_dual(double delta)
    {
        double[] bounds = [4, 6, 10];
        var atoms = ThreeAssets.AtomLaw.Rows().ToArray();
        double[] marks =
            [.. atoms.Select(atom => atoms.Length * atom.Zip(bounds, (share, bound) => share / bound).Max())];
        var random = new SeededRandom(1);
        var distances = Enumerable.Range(0, Blocks).Select(_ =>
        {
            var least = double.PositiveInfinity;
            for (var arrival = random.NextExponential(); arrival
                - marks.Max() < least; arrival += random.NextExponential())
            {
                least = Math.Min(least, Math.Max(0, arrival - marks[random.NextIndex(marks.Length)]));
            }

            return least;
        });
        Assert.Equal(
            1 - Dual(distances, delta),
            Ask(ThreeAssets, $"--below 4,6,10 --delta {delta}").RobustProbability!.Value,
            0.008);
    }

    [Theory]
    [InlineData(true, "any", "1", 0.1)]
    [InlineData(true, "together", "1", 0.3)]
    [InlineData(true, "together", "2", 0.3)]
    [InlineData(true, "together", "inf", 0.3)]
    [InlineData(true, "total", "1", 0.1)]
    [InlineData(true, "total", "2", 0.1)]
    [InlineData(true, "total", "inf", 0.1)]
    [InlineData(false, "any", "2", 0.05)]
    [InlineData(false, "together", "1", 0.2)]
    [InlineData(false, "together", "2", 0.2)]
    [InlineData(false, "together", "inf", 0.2)]
    [InlineData(false, "total", "2", 0.1)]
    public void Theorems_4_3_and_4_4_match_their_duals(bool frechet, string kind, string norm, double delta)
    {
        var model = frechet ? ThreeAssets : MixedShapes;
        double[] bounds = kind switch { "total" => [12], "any" => [5, 6, 7], _ => [3, 4, 3] };
        double Length(IEnumerable<double> move) =>
            norm switch { "1" => move.Sum(), "2" => Math.Sqrt(move.Sum(x => x * x)), _ => move.Max() };
        double Distance(double[] x) => kind switch
        {
            "any" => Math.Max(0, bounds.Zip(x, (bound, loss) => bound - loss).Min()),
            "together" => Length(bounds.Zip(x, (bound, loss) => Math.Max(0, bound - loss))),
            _ => Length(Enumerable.Repeat(Math.Max(0, bounds[0] - x.Sum()) / 3, 3)),
        };

        var random = new SeededRandom(1);
        var distances = Enumerable.Range(0, Blocks).Select(_ => Events(model, 1, random).Select(Distance).ToArray())
            .ToArray();
        var result = Ask(model, $"--{kind} {string.Join(',', bounds)} --delta {delta} --norm {norm}");
        AssertRelative(
            Dual(distances.Where(block => block.Length > 0).Select(block => block.Min()), delta),
            result.RobustProbability,
            0.02);
        AssertRelative(Dual(distances.SelectMany(block => block), delta), result.RobustExpectedCount, 0.02);
        Assert.True(result.RobustProbability > 1.2 * result.Probability);
    }

    [Theory]
    [InlineData(60, 1e-20)]
    [InlineData(60, 1e-6)]
    [InlineData(60, 50)]
    [InlineData(3e12, 1e-3)]
    public void On_Frechet_margins_the_worst_count_solves_the_integrated_equation(double total, double delta)
    {
        // I(t) = 3/(total - t), so with y = I(t)/I(0) the budget is 3·(y - 1 - ln y).
        var result = Ask(ThreeAssets, $"--total {total} --delta {delta}");
        var ratio = MathNet.Numerics.RootFinding.Bisection.FindRoot(
            y => (3 * (y - 1 - Math.Log(y))) - delta, 1, 100, 1e-12, 200);
        AssertRelative(ratio * 3 / total, result.RobustExpectedCount, 1e-7);
    }

    [Fact]
    public void Where_many_events_are_equally_far_the_budget_buys_only_some_of_them()
    {
        // Independent assets: events beyond one threshold are exactly 10 from the set, 0.2 a block, and each costs 10
        // to move.
        var result = Ask(OnFrechet(new AtomLaw([[1.0, 0], [0.0, 1]])), "--together 10,10 --delta 0.5");
        Assert.Equal(0, result.Probability);
        AssertRelative(0.05, result.RobustExpectedCount, 1e-5);
        AssertRelative(0.05, result.RobustProbability, 1e-5);
    }

    [Fact]
    public void A_set_that_no_event_can_be_moved_into_stays_empty()
    {
        var model = new JointModel(["a", "b"], [new Gev(0, 1, 0), new Gev(0, 1, 0)], [[1.0, 0], [0.0, 1]]);
        Assert.Equal(0, Ask(model, "--together 1,1 --delta 1").RobustProbability);
    }

    [Theory]
    [InlineData("--below 20,30,50", 0)]
    [InlineData("--any 20,30,50", 1)]
    [InlineData("--together 20,30,50", 1)]
    [InlineData("--total 60", 1)]
    public void The_worst_case_runs_steadily_from_the_nominal_to_certainty(string flags, double end)
    {
        double[] budgets = [0, 1e-12, 1e-4, 0.1, 10, 1e6];
        var worst = Array.ConvertAll(
            budgets, delta => Ask(ThreeAssets, $"{flags} --delta {delta}").RobustProbability!.Value);
        Assert.Equal(Ask(ThreeAssets, flags).Probability, worst[0]);
        Assert.Equal(worst[0], worst[1], 1e-5);
        Assert.Equal(end, worst[^1], 1e-9);
        Assert.Equal(end == 1 ? worst.Order() : worst.OrderDescending(), worst);
    }

    [Fact]
    public void Theorem_4_5_matches_its_dual()
    {
        const double Threshold = 3, Tail = 0.05, Delta = 0.1;
        var random = new SeededRandom(1);
        double[] sums =
        [
            .. Enumerable.Range(0, 200_000)
                .Select(_ => Events(MixedShapes, 2, random).Select(x => x.Max()).Where(loss => loss > Threshold).Sum())
                .Order(),
        ];

        // A unit of transport raises the sum by 1 and the loss by 1/p.
        // So the inner supremum is finite only from λ = 1/p, where nothing moves.
        double[] cuts = [.. Enumerable.Range(0, 41).Select(i => sums[(int)(sums.Length * (0.93 + (0.001 * i)))])];
        var dual = (Delta / Tail) + cuts.Min(z => z + (sums.Average(sum => Math.Max(0, sum - z)) / Tail));
        var result = AggregateLoss.Of(
            MixedShapes, new AggregateOptions { Threshold = Threshold, Level = 1 - Tail, Delta = Delta });
        AssertRelative(dual, result.RobustExpectedShortfall, 0.01);
        AssertRelative(cuts[20], result.ValueAtRisk, 0.01);
    }

    [Theory]
    [InlineData(1, 0.9)]
    [InlineData(60, 0.999)]
    [InlineData(1, 1 - 1e-12)]
    [InlineData(0.001, 0.99)]
    public void The_aggregate_of_exponential_excesses_is_a_Poisson_mixture_of_gamma_laws(double blocks, double level)
    {
        // A standard Gumbel margin has e^-1 events above 1 in a block, and each exceeds it by a standard exponential.
        var model = new JointModel(["a"], [new Gev(0, 1, 0)], [[1.0]]);
        var result = AggregateLoss.Of(model, new AggregateOptions { Threshold = 1, Level = level, Blocks = blocks });
        double StopLoss(double z) => Enumerable.Range(1, 150).Sum(n =>
        {
            var (x, chance) =
                (Math.Max(0, z - n), Math.Exp(MathNet.Numerics.Distributions.Poisson.PMFLn(blocks / Math.E, n)));
            return chance * ((n * Upper(n + 1, x)) - ((z - n) * Upper(n, x)));
        });
        double Bound(double z) => z + (StopLoss(z) / Level.Of(level).Tail);
        AssertRelative(Bound(result.ValueAtRisk), result.ExpectedShortfall, 1e-4);
        Assert.All([0.99, 1.01], factor =>
            Assert.True(Bound(factor * result.ValueAtRisk) > 0.9999 * result.ExpectedShortfall));

        static double Upper(double shape, double x) =>
            x == 0 ? 1 : MathNet.Numerics.SpecialFunctions.GammaUpperRegularized(shape, x);
    }

    [Fact]
    public void A_rare_heavy_event_has_the_ES_of_its_Pareto_law()
    {
        // x^(-1/0.9) events exceed x. With so few of them the sum is one event, whose ES is its VaR/(1 - ξ).
        var model = new JointModel(["a"], [new Gev(1, 0.9, 0.9)], [[1.0]]);
        var result = AggregateLoss.Of(model, new AggregateOptions { Threshold = 1e6, Level = 1 - 1e-9 });
        AssertRelative(Math.Pow(1e9, 0.9) / 0.1, result.ExpectedShortfall, 1e-5);
    }

    [Fact]
    public void On_Frechet_margins_the_aggregate_ES_is_infinite()
    {
        var result = AggregateLoss.Of(ThreeAssets, new AggregateOptions { Threshold = 10, Delta = 1 });
        Assert.Null(result.RobustExpectedShortfall);
        Assert.Equal("infinite-shortfall", Assert.Single(result.Warnings).Code);
        Assert.Throws<InputException>(() => AggregateLoss.Of(ThreeAssets, new AggregateOptions { Threshold = 0.001 }));
    }

    // min over λ of λδ + (1/Blocks)·Σ (1 - λ·distance)⁺. It is piecewise linear, so the least is at λ = 1/distance.
    private static double Dual(IEnumerable<double> distances, double delta)
    {
        var (least, sum, count) = (double.PositiveInfinity, 0.0, 0);
        foreach (var distance in distances.Where(double.IsFinite).Order())
        {
            (sum, count) = (sum + distance, count + 1);
            least = distance > 0 ? Math.Min(least, (delta / distance) + ((count - (sum / distance)) / Blocks)) : least;
        }

        return least;
    }
}
