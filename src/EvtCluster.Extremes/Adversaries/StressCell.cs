namespace EvtCluster.Extremes.Adversaries;

/// <summary>
/// The worst ES of the stress loss at one level, adversary and budget. The true worst case lies between
/// <see cref="Value"/> and <see cref="Ceiling"/>, up to the standard errors. Figures are in loss units, and null where
/// the ES is infinite.
/// </summary>
public sealed record StressCell
{
    /// <summary>The level of the ES, for one block.</summary>
    public double Level { get; init; }

    /// <summary>What could be changed.</summary>
    public Adversary Adversary { get; init; }

    /// <summary>The budget.</summary>
    public double Delta { get; init; }

    /// <summary>The ES of the unchanged model.</summary>
    public double? Nominal { get; init; }

    /// <summary>The ES of the worst model found within the budget.</summary>
    public double? Value { get; init; }

    /// <summary>
    /// The simulation error of <see cref="Value"/>. It leaves out the error of fitting the model to data.
    /// </summary>
    public double? StandardError { get; init; }

    /// <summary>A proven bound on what any model within the budget can reach.</summary>
    public double? Ceiling { get; init; }

    /// <summary>
    /// Bounds that hold at every budget, for drawing the ceiling between those of a grid. The lowest at
    /// <see cref="Delta"/> gives <see cref="Ceiling"/>. Empty in a cell that release 0.1.0 stored.
    /// </summary>
    public IReadOnlyList<CeilingLine> CeilingLines { get; init; } = [];

    /// <summary>How much of the budget the worst model uses. It is exact, not simulated.</summary>
    public double? Cost { get; init; }

    /// <summary>The simulation error of <see cref="Nominal"/>.</summary>
    public double? NominalStandardError { get; init; }

    /// <summary>Each position's mean loss in the nominal model's tail. They sum to <see cref="Nominal"/>.</summary>
    public double[]? NominalContributions { get; init; }

    /// <summary>
    /// Each position's mean loss in the worst model's tail. They sum to <see cref="Value"/>. The unconstrained
    /// adversary gains the same wherever it spends, so its gain is shared in proportion to the margins' scales.
    /// </summary>
    public double[]? Contributions { get; init; }

    /// <summary>
    /// The budget of the cell whose model this one took over because it was worse than its own; otherwise null.
    /// </summary>
    public double? InheritedDelta { get; init; }

    /// <summary>The adversary of that cell.</summary>
    public Adversary? InheritedAdversary { get; init; }

    /// <summary>The seed that reproduces the cell.</summary>
    public int Seed { get; init; }

    /// <summary>What a reader must know before relying on the figures.</summary>
    public IReadOnlyList<Warning> Warnings { get; init; } = [];
}
