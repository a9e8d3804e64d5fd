using EvtCluster.Extremes;

namespace EvtCluster.Torch.Adversaries;

/// <summary>
/// A problem's risk as the mean of a payoff: the loss itself, or for ES z + (loss - z)⁺/p with z at the VaR.
/// </summary>
internal sealed class RiskMeasure(LossProblem problem)
{
    private readonly double tail = Level.Of(problem.Request.Level).Tail;

    /// <exception cref="InputException">The user's function does not give one finite number for each draw.</exception>
    public Tensor Losses(Tensor blockMaxima)
    {
        var losses = problem.Loss(blockMaxima);
        if (losses.dim() != 1 || losses.shape[0] != blockMaxima.shape[0])
        {
            throw new InputException(
                $"The loss has shape [{string.Join(", ", losses.shape)}] for {blockMaxima.shape[0]} draws. "
                + "Return one number for each row.");
        }

        if (blockMaxima.requires_grad && !losses.requires_grad)
        {
            throw new InputException(
                "The loss has no gradient. Write it in differentiable Torch operations, such as a sigmoid for a step.");
        }

        return losses.isfinite().all().ToBoolean()
            ? losses.to(ScalarType.Float64)
            : throw new InputException(
                "The loss is NaN or infinite on some draws. Define it for all block maxima, or lower the budget.");
    }

    public double ValueAtRisk(Tensor losses, Tensor weights)
    {
        var (sorted, order) = losses.detach().sort(descending: true);
        var above = (weights.take(order).cumsum(0) < tail * losses.shape[0]).sum().ToInt64();
        return sorted[Math.Min(above, losses.shape[0] - 1)].ToDouble();
    }

    /// <summary>The payoff less the VaR, which keeps the weights' own noise out of its mean.</summary>
    public Tensor Excess(Tensor losses, double valueAtRisk) =>
        problem.OfMean ? losses - valueAtRisk : (losses - valueAtRisk).relu() / tail;

    public Tensor Of(Tensor losses, Tensor weights)
    {
        var valueAtRisk = ValueAtRisk(losses, weights);
        var weighted = weights * Excess(losses, valueAtRisk);
        return valueAtRisk + (problem.OfMean ? weighted.sum() / weights.sum() : weighted.mean());
    }
}
