namespace EvtCluster.Extremes.Adversaries;

/// <summary>
/// How an adversary's training went. These figures come from small batches: they judge the search, and bound nothing.
/// </summary>
public sealed record TrainingDiagnostics
{
    /// <summary>The engine and what it trained, such as <c>managed</c> or <c>torch generator</c>.</summary>
    public required string Engine { get; init; }

    /// <summary>The multiplier λ at the end: the risk that one more unit of budget would add.</summary>
    public double Multiplier { get; init; }

    /// <summary>
    /// The estimate λδ + mean max (loss - λ·distance) of Kuiper et al., Appendix C, in loss units. Torch engine only.
    /// </summary>
    public double? DualEstimate { get; init; }

    /// <summary>The worst model's cost simulated on fresh draws, as a check of the exact figure.</summary>
    public double? SimulatedCost { get; init; }

    /// <summary>The standard error of <see cref="SimulatedCost"/>.</summary>
    public double? SimulatedCostError { get; init; }

    /// <summary>The training curve, at evenly spaced steps.</summary>
    public IReadOnlyList<TrainingPoint> Curve { get; init; } = [];
}

/// <summary>One point of a training curve.</summary>
/// <param name="Step">The number of steps taken.</param>
/// <param name="Value">The risk on that step's batch, in loss units.</param>
/// <param name="Cost">The budget in use, in loss units.</param>
/// <param name="Multiplier">The multiplier λ.</param>
public sealed record TrainingPoint(int Step, double Value, double Cost, double Multiplier);
