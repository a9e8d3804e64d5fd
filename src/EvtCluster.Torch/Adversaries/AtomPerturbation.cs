using System.Diagnostics.CodeAnalysis;
using EvtCluster.Extremes.Adversaries;
using TorchSharp.Modules;

namespace EvtCluster.Torch.Adversaries;

/// <summary>
/// Trains the atoms themselves. The mass added and the mass removed are separate parameters on a log scale: the cost is
/// then smooth in them, a zero atom can grow, and a step has the same relative size whatever the budget.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "The job's scope frees its tensors.")]
internal sealed class AtomPerturbation : SpectralPerturbation
{
    private readonly bool fixedMargins;
    private readonly Parameter logAdded, logRemovalRates;

    public AtomPerturbation(TensorModel model, StressRequest request)
        : base(model)
    {
        fixedMargins = request.Adversary == Adversary.FixedMargins;
        var mass = Math.Clamp(request.Delta / model.Price, 1e-100, 1);
        logAdded = new Parameter((mass * (model.Atoms + (0.1 / model.Nominal.AtomCount))).log());
        logRemovalRates = new Parameter(full_like(model.Atoms, Math.Log(fixedMargins ? mass : 0.2 * mass)));
    }

    public override string Name => "atoms";

    public override IReadOnlyList<Parameter> Parameters => [logAdded, logRemovalRates];

    public override double LearningRate => 0.2;

    public override Tensor Atoms()
    {
        var removed = -Model.Atoms * (-logRemovalRates.exp()).expm1();
        return Model.Atoms - removed + (fixedMargins ? logAdded.softmax(0) * removed.sum(dim: 0) : logAdded.exp());
    }
}
