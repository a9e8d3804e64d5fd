using EvtCluster.Extremes.Adversaries.Simulation;

namespace EvtCluster.Torch.Adversaries;

/// <summary>
/// Measures a user's loss on draws that training never saw. Every model of one problem meets the same draws.
/// </summary>
internal sealed class LossEvaluation(TensorModel model, LossProblem problem, CancellationToken cancellation)
{
    private const int BatchSize = 4096, Batches = 32;

    private readonly RiskMeasure risk = new(problem);

    public (double Value, double StandardError) Risk(Func<Batch, Tensor> blockMaxima)
    {
        using var scope = NewDisposeScope();
        var (losses, weights) = Collect(batch => risk.Losses(blockMaxima(batch)));
        var valueAtRisk = risk.ValueAtRisk(losses, weights);
        var mean = default(ControlledMean);
        foreach (var (excess, weight) in TorchJob.Values(risk.Excess(losses, valueAtRisk))
            .Zip(TorchJob.Values(weights)))
        {
            mean.Add(weight * excess, weight - 1);
        }

        var (payoff, error) = mean.Result();
        return (valueAtRisk + payoff, error);
    }

    public double MeanDistance(FreePerturbation perturbation)
    {
        using var scope = NewDisposeScope();
        var (distances, weights) = Collect(batch => perturbation.Move(batch).Shift.abs().sum(1));
        return (weights * distances).mean().ToDouble();
    }

    private (Tensor Values, Tensor Weights) Collect(Func<Batch, Tensor> measure)
    {
        using var outsideGraph = no_grad();
        var draws = model.Draws(problem.Request, DrawStream.Evaluation);
        List<Tensor> values = [], weights = [];
        for (var i = 0; i < Batches; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            using var scope = NewDisposeScope();
            var batch = model.Next(draws, BatchSize);
            values.Add(measure(batch).MoveToOuterDisposeScope());
            weights.Add(batch.Weights.MoveToOuterDisposeScope());
        }

        return (cat(values), cat(weights));
    }
}
