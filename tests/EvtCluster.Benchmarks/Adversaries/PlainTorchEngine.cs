using EvtCluster.Extremes.Adversaries;
using EvtCluster.Extremes.Dependence;
using EvtCluster.Torch;
using TorchSharp.Modules;
using static TorchSharp.torch;

namespace EvtCluster.Benchmarks.Adversaries;

/// <summary>
/// The peer: Algorithm 1 as one would first write it. It takes 600 Adam steps on the log atoms, each on 4,096 plain
/// draws, with a dense maximum, a simulated cost and an augmented Lagrangian. The margins' shapes must not be 0.
/// </summary>
internal sealed class PlainTorchEngine : IAdversaryEngine
{
    private const int Steps = 600, Draws = 4096;

    public TrainedAdversary Train(
        JointModel model, StressRequest request, IProgress<double>? progress, CancellationToken cancellation)
    {
        using var job = TorchJob.Start("cpu");
        using var random = new Generator((ulong)request.Seed);
        Tensor Singles(IEnumerable<double> values) => job.Doubles(values).@float();
        var (scales, shapes) =
            (Singles(model.Margins.Select(law => law.Scale)), Singles(model.Margins.Select(law => law.Shape)));
        var nominal = Singles(model.AtomLaw.ToRowMajor()).reshape(model.AtomCount, model.Dimension);
        var logAtoms = new Parameter((nominal + 1e-9).log());
        Tensor Atoms() => request.Adversary == Adversary.FixedMargins ? logAtoms.softmax(0) : logAtoms.exp();
        Tensor Losses(Tensor atoms, Tensor shocks) =>
            scales * (shapes * (shocks * atoms).max(1).values.log()).expm1() / shapes;

        using var descent = new Descent([logAtoms], 0.05, Steps);
        var multiplier = 1.0;
        for (var step = 0; step < Steps; step++)
        {
            using var scope = NewDisposeScope();
            var shocks = -1 / rand([Draws, model.AtomCount, 1], generator: random).clamp_min(1e-30).log();
            var moved = Losses(Atoms(), shocks);
            var shortfall = moved.sum(1).topk((int)((1 - request.Level) * Draws)).values.mean();
            var overspend = ((moved - Losses(nominal, shocks)).abs().sum(1).mean() / request.Delta) - 1;
            descent.Step(((multiplier + (4 * overspend)).relu().square() / 8) - (shortfall / request.Delta));
            multiplier = Math.Max(multiplier + (0.1 * overspend.item<float>()), 0);
        }

        return new TrainedAdversary(
            TorchJob.Values(Atoms()), new TrainingDiagnostics { Engine = "plain", Multiplier = multiplier });
    }
}
