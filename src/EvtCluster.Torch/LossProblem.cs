using EvtCluster.Extremes.Adversaries;
using EvtCluster.Extremes.Dependence;

namespace EvtCluster.Torch;

/// <summary>A loss of your own, written in Torch operations so that it can be differentiated.</summary>
/// <param name="blockMaxima">
/// Double precision and in loss units, with a row for each draw and a column for each position.
/// </param>
/// <returns>One loss for each row.</returns>
public delegate Tensor DifferentiableLoss(Tensor blockMaxima);

/// <summary>How large can an adversary make the ES, or the mean, of a loss?</summary>
/// <param name="Request">The adversary, its budget, the level and the seed.</param>
public sealed record LossProblem(DifferentiableLoss Loss, StressRequest Request)
{
    /// <summary>
    /// Maximises the loss's mean. The level then only says how far into the tail draws are concentrated.
    /// </summary>
    public bool OfMean { get; init; }
}

/// <summary>
/// The answer to a <see cref="LossProblem"/>, measured on fresh draws. No ceiling is known for an arbitrary loss.
/// </summary>
/// <param name="StandardError">Of the value. It cannot be trusted if the loss has an infinite variance.</param>
/// <param name="Cost">
/// Exact for the two max-stable adversaries; for the unconstrained one, the mean over the fresh draws.
/// </param>
/// <param name="WorstModel">Null for the unconstrained adversary, whose law is not max-stable.</param>
public sealed record LossOutcome(
    double Nominal,
    double Value,
    double StandardError,
    double Cost,
    JointModel? WorstModel,
    TrainingDiagnostics Diagnostics);
