using EvtCluster.Extremes.Dependence;

namespace EvtCluster.Extremes.Adversaries;

/// <summary>
/// Searches for a worst model. An engine only proposes: <see cref="StressTest"/> enforces the budget and measures the
/// result on draws that the engine never saw, so a poor engine can understate the worst case but cannot overstate it.
/// </summary>
public interface IAdversaryEngine
{
    /// <summary>
    /// Trains a fixed-margins or max-stable adversary with a positive budget, against margins whose shapes are below 1.
    /// </summary>
    /// <param name="progress">Told the fraction done, from 0 to 1.</param>
    TrainedAdversary Train(
        JointModel model, StressRequest request, IProgress<double>? progress, CancellationToken cancellation);
}

/// <summary>An engine's proposal.</summary>
/// <param name="Atoms">
/// The new atoms, row after row. A column that sums to c has the margin of a maximum over c blocks.
/// </param>
/// <param name="Diagnostics">How training went.</param>
public sealed record TrainedAdversary(double[] Atoms, TrainingDiagnostics Diagnostics);
