using EvtCluster.Extremes.Adversaries;
using EvtCluster.Extremes.Adversaries.Simulation;

namespace EvtCluster.Torch.Adversaries;

/// <summary>
/// Algorithm 1 of Kuiper et al.: ascent on risk - λ·cost, and a step on λ. Both the step and an augmenting penalty act
/// on the ratio cost/δ. The paper steps on the difference, which barely moves λ when δ is small.
/// </summary>
internal sealed class AdversaryTrainer(TensorModel model, LossProblem problem, Perturbation perturbation)
{
    private const int BatchSize = 2048, CurvePoints = 20, DualDraws = 512;
    private const double PenaltyPower = 2, MultiplierPower = 0.1;

    // A model that overspends a little is drawn back exactly; one that underspends has wasted budget.
    private const double Overspend = 1.005;

    private readonly RiskMeasure risk = new(problem);
    private readonly ShockDraws draws = model.Draws(problem.Request, DrawStream.Training);
    private readonly double delta = problem.Request.Delta;

    public TrainingDiagnostics Train(int steps, IProgress<double>? progress, CancellationToken cancellation)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(steps);
        using var descent = new Descent(perturbation.Parameters, perturbation.LearningRate, steps);
        var (multiplier, spentBefore) = (FirstMultiplier(), 0.0);
        List<TrainingPoint> curve = [];
        for (var step = 1; step <= steps; step++)
        {
            cancellation.ThrowIfCancellationRequested();
            using var scope = NewDisposeScope();
            var batch = model.Next(draws, BatchSize);
            var (blockMaxima, cost) = perturbation.Apply(batch);
            var value = risk.Of(risk.Losses(blockMaxima), batch.Weights);
            var spent = cost.ToDouble() / (Overspend * delta);
            var ratio = Math.Clamp(spent, 0.5, 2);

            // Scaled to be of order 1 whatever the budget and the loss's units, since Adam remembers the size of past
            // gradients.
            descent.Step(
                ((Math.Pow(ratio, PenaltyPower) * cost) - (value / multiplier)) / (Math.Max(spent, 1) * delta));

            // A cost that is far off but already on its way back needs time, and pushing λ further would only make it
            // overshoot.
            var isReturning = spent != ratio && (spent - spentBefore) * (spent - 1) < 0;
            (multiplier, spentBefore) =
                (isReturning ? multiplier : multiplier * Math.Pow(ratio, MultiplierPower), spent);
            if (step % Math.Max(steps / CurvePoints, 1) == 0)
            {
                curve.Add(new TrainingPoint(step, value.ToDouble(), cost.ToDouble(), multiplier));
                progress?.Report((double)step / steps);
            }
        }

        var dual = DualEstimate(multiplier);
        return new()
        {
            Engine = $"torch {perturbation.Name}",
            Multiplier = multiplier,
            DualEstimate = dual,
            Curve = curve,
        };
    }

    /// <summary>The loss's mean slope, which puts λ in the loss's own units.</summary>
    private double FirstMultiplier()
    {
        using var scope = NewDisposeScope();
        var batch = model.Next(draws, BatchSize);
        var blockMaxima = model.BlockMaxima(model.Atoms, batch.Shocks).requires_grad_();
        risk.Of(risk.Losses(blockMaxima), batch.Weights).backward();
        var slope = blockMaxima.grad!.abs().amax([1]).sum().ToDouble();

        // The unconstrained adversary can spend everything in the tail.
        var request = problem.Request;
        slope /= request.Adversary == Adversary.Unconstrained && !problem.OfMean ? 1 - request.Level : 1;
        return slope > 0 && double.IsFinite(slope) ? slope : 1;
    }

    /// <summary>
    /// λδ + mean_j max_i (payoff(X̃_i) - λ‖X̃_i - X_j‖₁), on unweighted draws as in the paper's Appendix C.
    /// </summary>
    private double DualEstimate(double multiplier)
    {
        using var scope = NewDisposeScope();
        using var outsideGraph = no_grad();
        const int PlainLanes = (int)(ImportanceProposal.PlainFraction * Tile.Draws);
        var batch = model.Next(draws, DualDraws / PlainLanes * Tile.Draws);
        var moved = perturbation.Apply(batch).BlockMaxima;
        var valueAtRisk = risk.ValueAtRisk(risk.Losses(moved), batch.Weights);

        Tensor Plain(Tensor rows) =>
            rows.reshape(-1, Tile.Draws, rows.shape[1]).narrow(1, 0, PlainLanes).reshape(DualDraws, -1);
        var payoffs = valueAtRisk + risk.Excess(risk.Losses(Plain(moved)), valueAtRisk);
        var distances = cdist(Plain(model.BlockMaxima(model.Atoms, batch.Shocks)), Plain(moved), p: 1);
        return (multiplier * delta) + (payoffs - (multiplier * distances)).amax([1]).mean().ToDouble();
    }
}
