using System.Text.Json;
using CsCheck;
using EvtCluster.Extremes.Adversaries;
using EvtCluster.Extremes.Dependence;
using EvtCluster.Extremes.Margins;
using static EvtCluster.Extremes.Tests.Adversaries.StressModels;

namespace EvtCluster.Extremes.Tests.Adversaries;

public sealed class StressTestTests
{
    // The values are those of a separate implementation in PyTorch, whose nominal is 0.4276. The ceilings are the
    // closed forms, which the blended bound must bring to within 8% of the value.
    [Theory]
    [InlineData(Adversary.FixedMargins, 0.005, 0.4453, 0.5017)]
    [InlineData(Adversary.FixedMargins, 0.02, 0.4701, 0.5017)]
    [InlineData(Adversary.FixedMargins, 0.05, 0.4956, 0.5017)]
    [InlineData(Adversary.FixedMargins, 0.1, 0.5012, 0.5017)]
    [InlineData(Adversary.MaxStable, 0.005, 0.4561, 0.5079)]
    [InlineData(Adversary.MaxStable, 0.02, 0.4953, 0.5265)]
    [InlineData(Adversary.MaxStable, 0.05, 0.5449, 0.5637)]
    [InlineData(Adversary.MaxStable, 0.1, 0.6101, 0.6257)]
    public void The_sector_model_gains_what_PyTorch_gains(
        Adversary adversary, double delta, double reference, double ceiling)
    {
        var cell = Sectors.Stress(adversary, delta).Cell;

        Assert.InRange(
            cell.Value!.Value - cell.Nominal!.Value, 0.98 * (reference - 0.4276), ceiling - cell.Nominal.Value + 1e-4);
        Assert.InRange(cell.Ceiling!.Value, reference, Math.Min(ceiling + 1e-4, 1.08 * cell.Value.Value));
        Assert.InRange(cell.Cost!.Value, 0, delta);
        Assert.InRange(cell.StandardError!.Value / cell.Value.Value, 0, 0.002);
    }

    [Theory]
    [InlineData(Adversary.FixedMargins)]
    [InlineData(Adversary.MaxStable)]
    public void The_exact_cost_is_the_simulated_one(Adversary adversary)
    {
        var outcome = Mixed.Stress(adversary, 0.5);

        Assert.Equal(
            outcome.Diagnostics!.SimulatedCost!.Value,
            outcome.Cell.Cost!.Value,
            4 * outcome.Diagnostics.SimulatedCostError!.Value);
        Assert.InRange(outcome.Diagnostics.SimulatedCostError.Value, 1e-4, 0.01);
    }

    [Fact]
    public void The_multiplier_is_the_slope_of_the_value()
    {
        var slope = (Sectors.Stress(Adversary.MaxStable, 0.024).Cell.Value
            - Sectors.Stress(Adversary.MaxStable, 0.016).Cell.Value) / 0.008;

        Assert.Equal(1, Sectors.Stress(Adversary.MaxStable, 0.02).Diagnostics!.Multiplier / slope!.Value, 0.1);
    }

    [Theory]
    [InlineData(Adversary.FixedMargins)]
    [InlineData(Adversary.MaxStable)]
    public void A_millionth_of_the_nominal_is_a_stable_budget(Adversary adversary)
    {
        const double Delta = 0.4276e-6;
        var cell = Sectors.Stress(adversary, Delta).Cell;

        Assert.InRange(cell.Value!.Value - cell.Nominal!.Value, Delta, (Delta / 0.05) + 1e-15);
        Assert.InRange(cell.Cost!.Value, 0.99 * Delta, Delta);
    }

    [Theory]
    [InlineData(-0.4)]
    [InlineData(0)]
    [InlineData(0.5)]
    public void One_position_attains_its_ceilings(double shape)
    {
        var margin = new Gev(3, 2, shape);
        var model = Of([margin], [[0.25], [0.75]]);

        var (fixedMargins, maxStable) =
            (model.Stress(Adversary.FixedMargins, 0.7).Cell, model.Stress(Adversary.MaxStable, 0.7));

        Assert.Equal(margin.ExpectedShortfall(Level.Of(0.95)), fixedMargins.Value!.Value, 1e-12);
        Assert.Equal(maxStable.Cell.Ceiling!.Value, maxStable.Cell.Value!.Value, 1e-8);
        Assert.Equal(0.7, maxStable.WorstModel!.Margins[0].Mean() - margin.Mean(), 1e-8);
    }

    [Fact]
    public void The_unconstrained_adversary_adds_its_budget_to_the_tail()
    {
        var outcome = Mixed.Stress(Adversary.Unconstrained, 0.3, 0.99);

        Assert.Equal(30, outcome.Cell.Value!.Value - outcome.Cell.Nominal!.Value, 1e-10);
        Assert.Equal(outcome.Cell.Value, outcome.Cell.Ceiling);
        Assert.Null(outcome.WorstModel);
    }

    [Fact]
    public void The_unit_of_loss_does_not_matter()
    {
        var small = Mixed.Stress(Adversary.MaxStable, 0.5).Cell;
        var large = Mixed.Resize([1e12, 1e12, 1e12]).Stress(Adversary.MaxStable, 0.5e12).Cell;

        Assert.Equal(small.Value!.Value, large.Value!.Value / 1e12, small.StandardError!.Value);
    }

    [Fact]
    public void Any_model_and_budget_give_an_ordered_bracket_and_a_gain()
    {
        var margin = Gen.Select(
            Gen.Double[-5, 5],
            Gen.Double[-4, 4],
            Gen.Double[-1.5, 0.95],
            (at, log, shape) => new Gev(at, Math.Exp(log), shape));
        var mass = Gen.OneOf(Gen.Const(0.0), Gen.Double[0, 1]);
        var models = Gen.Int[
            1, 4].SelectMany(d => Gen.Select(margin.Array[d], mass.Array[d].Array[0, 5], (margins, rows) =>
            Of(margins, ColumnShares.Normalise([.. rows, [.. Enumerable.Repeat(0.01, d)]]))));
        var deltas = Gen.OneOf(1e-300, 1e-12, 0.01, 1, 100, 1e6, 1e100);
        var levels = Gen.OneOf(0.01, 0.5, 0.95, 0.9999, 0.999999999999);
        var cases = Gen.Select(models, Gen.OneOf(Adversary.FixedMargins, Adversary.MaxStable), deltas, levels);
        var (random, gains) = (new PCG(1, 1), 0);

        for (var i = 0; i < 40; i++)
        {
            var (model, adversary, delta, level) = cases.Generate(random, null, out _);
            var outcome = model.Stress(adversary, delta, level);
            var cell = JsonSerializer.Deserialize<StressOutcome>(
                JsonSerializer.Serialize(outcome, EvtJson.Options), EvtJson.Options)!.Cell;

            Assert.InRange(cell.Value!.Value, cell.Nominal!.Value, cell.Ceiling!.Value);
            Assert.InRange(cell.Cost!.Value, 0, delta);

            // Added mass raises the mean by its cost, and the ES by no less. Half allows for the simulation's error.
            var mustGain = (adversary, delta, level) is (Adversary.MaxStable, >= 0.01 and <= 100, < 0.99)
                && model.Margins.Any(law => law.Shape > 0);
            Assert.True(!mustGain || cell.Value - cell.Nominal > 0.5 * delta, $"{cell} gains too little.");
            gains += mustGain ? 1 : 0;
            Assert.Equal(cell.Value.Value, cell.Contributions!.Sum(), 1e-9 * cell.Contributions!.Sum(Math.Abs));
            Assert.True(adversary == Adversary.MaxStable || outcome.WorstModel!.Margins.SequenceEqual(model.Margins));
        }

        Assert.True(gains >= 3);
    }

    [Theory]
    [InlineData(Adversary.FixedMargins)]
    [InlineData(Adversary.MaxStable)]
    public void An_engine_that_overspends_is_drawn_back(Adversary adversary)
    {
        var cell = StressTest.Run(
            Mixed, new StressRequest { Adversary = adversary, Delta = 0.2 }, new FixedProposal(_ => 1e6)).Cell;

        Assert.InRange(cell.Cost!.Value, 0.2 - 1e-9, 0.2);
        Assert.InRange(cell.Value!.Value, cell.Nominal!.Value, Mixed.Stress(adversary, 0.2).Cell.Value!.Value);
    }

    [Fact]
    public async Task A_seed_repeats_exactly_with_two_trainings_at_once()
    {
        string Run(int seed) =>
            JsonSerializer.Serialize(Mixed.Stress(Adversary.MaxStable, 0.5, seed: seed), EvtJson.Options);

        var together = await Task.WhenAll(Task.Run(() => Run(3)), Task.Run(() => Run(3)));

        Assert.Equal([Run(3), Run(3)], together);
        Assert.NotEqual(Run(4), together[0]);
    }

    [Fact]
    public void A_shape_of_one_gives_no_figures_and_names_the_position()
    {
        var outcome = Of([new Gev(0, 1, 0), new Gev(1, 1, 1)], [[1, 1]]).Stress(Adversary.MaxStable, 0.1);

        Assert.All([outcome.Cell.Nominal, outcome.Cell.Value, outcome.Cell.Ceiling], Assert.Null);
        Assert.Contains("'p1'", Assert.Single(outcome.Cell.Warnings).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Training_stops_when_cancelled()
    {
        using var source = new CancellationTokenSource();
        var progress = new Canceller(source);

        Assert.Throws<OperationCanceledException>(() =>
            StressTest.Run(Mixed, new() { Delta = 1 }, new ManagedEngine(), progress, source.Token));
        Assert.Equal(1, progress.Reports);
    }

    private sealed class Canceller(CancellationTokenSource source) : IProgress<double>
    {
        public int Reports { get; private set; }

        public void Report(double value)
        {
            Reports++;
            source.Cancel();
        }
    }
}
