using EvtCluster.Extremes.Adversaries.Ascent;
using EvtCluster.Extremes.Dependence;

namespace EvtCluster.Extremes.Adversaries;

/// <summary>Trains the atoms with hand-derived gradients, on one thread.</summary>
public sealed class ManagedEngine : IAdversaryEngine
{
    /// <inheritdoc/>
    public TrainedAdversary Train(
        JointModel model, StressRequest request, IProgress<double>? progress, CancellationToken cancellation)
    {
        if (request.OnGenerator)
        {
            throw new InputException(
                "The managed engine trains atoms only. Use `engine=torch`, or drop `on-generator`.");
        }

        var ascent = new AtomAscent(model.Margins, AtomTable.Of(model), request);
        var curve = ascent.Maximise(progress, cancellation);
        var diagnostics =
            new TrainingDiagnostics { Engine = "managed", Multiplier = curve[^1].Multiplier, Curve = curve };
        return new TrainedAdversary(ascent.Atoms.ToRows(), diagnostics);
    }
}
