using EvtCluster.Extremes.Dependence;

namespace EvtCluster.Extremes.Adversaries;

/// <summary>A cell with the model behind it.</summary>
public sealed record StressOutcome
{
    /// <summary>The figures.</summary>
    public required StressCell Cell { get; init; }

    /// <summary>
    /// The model that attains the value. Null where ES is infinite, and where the worst law is not max-stable.
    /// </summary>
    public JointModel? WorstModel { get; init; }

    /// <summary>How training went; null where a closed form made it needless.</summary>
    public TrainingDiagnostics? Diagnostics { get; init; }
}
