using EvtCluster.Extremes.Adversaries;
using EvtCluster.Extremes.Dependence;

namespace EvtCluster.Extremes.Tests.Adversaries;

/// <summary>An engine that searches for nothing, and changes each mass by a rule.</summary>
internal sealed class FixedProposal(Converter<double, double> change) : IAdversaryEngine
{
    public TrainedAdversary Train(
        JointModel model, StressRequest request, IProgress<double>? progress, CancellationToken cancellation) =>
        new(Array.ConvertAll(model.AtomLaw.ToRowMajor(), change), new TrainingDiagnostics { Engine = "fixed" });
}
