using System.Text.Json;
using EvtCluster.Extremes;
using EvtCluster.Extremes.Adversaries;
using EvtCluster.Extremes.Adversaries.Ascent;
using EvtCluster.Extremes.Adversaries.Simulation;
using EvtCluster.Extremes.Dependence;
using EvtCluster.Extremes.Numerics;
using EvtCluster.Torch.Adversaries;
using TorchSharp;
using static EvtCluster.Torch.Tests.Models;

namespace EvtCluster.Torch.Tests;

public sealed class TorchEngineTests
{
    [Fact]
    public void The_engines_agree_in_gradients_on_a_fixed_batch()
    {
        const int Draws = 4096;
        var (request, level) = (new StressRequest(), Level.Of(0.95));
        using var job = TorchJob.Start("cpu");
        var model = new TensorModel(job, Sectors);
        var logAtoms = model.Atoms.log().requires_grad_();
        var batch = model.Next(model.Draws(request, DrawStream.Training), Draws);
        var losses = model.BlockMaxima(logAtoms.exp(), batch.Shocks).sum(1);
        var risk = new RiskMeasure(new LossProblem(TorchEngine.StressLoss, request));

        // Just above the VaR, so that no draw lies on the tail's edge, where the two precisions could part.
        var threshold = risk.ValueAtRisk(losses, batch.Weights) + 1e-5;
        (batch.Weights * risk.Excess(losses, threshold)).mean().backward();
        var automatic = TorchJob.Values(logAtoms.grad!);

        var tile = new LossTile(Sectors.Margins, model.Table, tracksWinners: true);
        var byHand = new ShortfallGradient(model.Table, Draws);
        byHand.Measure(
            tile, model.Draws(request, DrawStream.Training), (float)((threshold - tile.InLossUnits(0)) / tile.Unit));
        var manual = model.Table.Map((k, atom) => byHand.Wins[k].Scalars()[atom]).ToRows()
            .Select((wins, i) => Sectors.Margins[i % 11].Scale * wins / (Draws * level.Tail));

        Assert.True(automatic.Count(slope => slope > 0) > 500);
        Assert.All(automatic.Zip(manual), pair => Assert.Equal(pair.First, pair.Second, 1e-5 * pair.First));
    }

    [Theory]
    [InlineData(Adversary.FixedMargins, 0.02)]
    [InlineData(Adversary.MaxStable, 0.02)]
    [InlineData(Adversary.MaxStable, 0.4276e-6)]
    public void The_engines_agree_in_value(Adversary adversary, double delta)
    {
        var request = new StressRequest { Adversary = adversary, Delta = delta };

        var (managed, torch) = (
            StressTest.Run(Sectors, request, new ManagedEngine()), StressTest.Run(Sectors, request, new TorchEngine()));

        var error = double.Hypot(managed.Cell.StandardError!.Value, torch.Cell.StandardError!.Value);
        Assert.Equal(managed.Cell.Value!.Value, torch.Cell.Value!.Value, error);
        var nominal = managed.Cell.Nominal!.Value;
        Assert.Equal(1, (torch.Cell.Value.Value - nominal) / (managed.Cell.Value.Value - nominal), 0.15);
        Assert.InRange(torch.Cell.Cost!.Value, 0.9 * delta, delta);
        Assert.Equal(1, torch.Diagnostics!.Multiplier / managed.Diagnostics!.Multiplier, delta > 1e-3 ? 0.15 : 0.5);
        Assert.Equal(20, torch.Diagnostics.Curve.Count);
    }

    [Theory]
    [InlineData(0.95, 0.5)]
    [InlineData(0.999, 1e-5)]
    public void The_trained_unconstrained_adversary_reaches_its_closed_form(double level, double delta)
    {
        var request = new StressRequest { Adversary = Adversary.Unconstrained, Level = level, Delta = delta };

        var outcome = new TorchEngine().Maximise(Mixed, new LossProblem(TorchEngine.StressLoss, request));

        Assert.InRange((outcome.Value - outcome.Nominal) * (1 - level) / delta, 0.98, 1.001);
        Assert.InRange(outcome.Diagnostics.Multiplier * (1 - level), 0.85, 1.15);
        Assert.InRange(outcome.Cost, 0, delta);
    }

    // The loss is linear, so a unit of budget adds at most its largest coefficient: here by lowering the second
    // position.
    [Theory]
    [InlineData(Adversary.FixedMargins, 0)]
    [InlineData(Adversary.MaxStable, 3)]
    [InlineData(Adversary.Unconstrained, 3)]
    public void The_mean_of_a_users_loss_rises_by_its_steepest_slope(Adversary adversary, double slope)
    {
        var problem = new LossProblem(
            x => x.select(1, 0) - (3 * x.select(1, 1)), new() { Adversary = adversary, Level = 0.5, Delta = 0.5 });

        var outcome = new TorchEngine().Maximise(Mixed, problem with { OfMean = true });

        Assert.Equal(
            Mixed.Margins[0].Mean() - (3 * Mixed.Margins[1].Mean()), outcome.Nominal, 4 * outcome.StandardError);
        Assert.Equal(slope * 0.5, outcome.Value - outcome.Nominal, 0.08);
    }

    [Fact]
    public void A_loss_that_fears_independence_gets_less_dependence()
    {
        var problem = new LossProblem(
            x => x.narrow(1, 0, 2).amax([1]), new() { Adversary = Adversary.FixedMargins, Delta = 1 });

        var outcome = new TorchEngine().Maximise(Mixed, problem);

        Assert.True(outcome.Value > outcome.Nominal);
        Assert.True(outcome.WorstModel!.TailDependence()[0][1] < Mixed.TailDependence()[0][1] - 0.1);
    }

    [Theory]
    [InlineData(Adversary.FixedMargins)]
    [InlineData(Adversary.MaxStable)]
    public void A_generator_beats_a_blunt_move_and_stays_below_free_atoms(Adversary adversary)
    {
        var request = new StressRequest { Adversary = adversary, Delta = 0.4 };

        var generator = StressTest.Run(Generated, request with { OnGenerator = true }, new TorchEngine());

        var blunt = StressTest.Run(Generated, request, new Blunt()).Cell;
        var free = StressTest.Run(Generated, request, new ManagedEngine()).Cell;
        Assert.InRange(
            generator.Cell.Value!.Value, blunt.Value!.Value + (10 * blunt.StandardError!.Value), free.Value!.Value);
        Assert.Equal("torch generator", generator.Diagnostics!.Engine);
    }

    [Fact]
    public async Task A_seed_repeats_exactly_with_two_trainings_at_once_and_constant_collections()
    {
        static string Train() =>
            JsonSerializer.Serialize(new TorchEngine { Steps = 60 }.Train(Mixed, new() { Delta = 0.5 }, null, default));
        var alone = Train();

        var together = Task.WhenAll(Task.Run(Train), Task.Run(Train));
        while (!together.IsCompleted)
        {
            GC.Collect(0);
            await Task.Delay(1);
        }

        Assert.Equal([alone, alone], await together);
    }

    [Fact]
    public void Two_hundred_cells_leave_no_tensor_behind()
    {
        TorchRuntime.Require("cpu");
        var (engine, before) = (new TorchEngine { Steps = 2 }, torch.Tensor.TotalCount);

        for (var cell = 1; cell <= 200; cell++)
        {
            engine.Train(
                Mixed, new StressRequest { Adversary = (Adversary)(cell % 2), Delta = cell / 100.0 }, null, default);
        }

        // TorchSharp counts a tensor again when a Parameter takes it over, and each cell has two parameters.
        Assert.Equal(before + (2 * 200), torch.Tensor.TotalCount);
        Assert.InRange(Environment.WorkingSet, 0, 1L << 30);
    }

    [Fact]
    public void An_unfit_loss_or_model_is_refused_with_the_cause()
    {
        static string Refusal(DifferentiableLoss loss, bool onGenerator = false) => Assert.Throws<InputException>(() =>
            new TorchEngine().Maximise(
                Mixed, new LossProblem(loss, new StressRequest { Delta = 1, OnGenerator = onGenerator }))).Message;

        Assert.Contains("one number for each row", Refusal(x => x), StringComparison.Ordinal);
        Assert.Contains("NaN", Refusal(x => x.log().sum(1)), StringComparison.Ordinal);
        Assert.Contains("no gradient", Refusal(x => x.sum(1) > 20), StringComparison.Ordinal);
        Assert.Contains("no generator", Refusal(TorchEngine.StressLoss, onGenerator: true), StringComparison.Ordinal);
    }

    /// <summary>Enlarges all the shared atoms alike, as a generator can with its last bias alone.</summary>
    private sealed class Blunt : IAdversaryEngine
    {
        public TrainedAdversary Train(
            JointModel model, StressRequest request, IProgress<double>? progress, CancellationToken cancellation)
        {
            var shared = (model.AtomCount - model.Dimension) * model.Dimension;
            return new(
                [.. model.AtomLaw.ToRowMajor().Select((mass, i) => i < shared ? 9 * mass : mass)],
                new() { Engine = "blunt" });
        }
    }
}
