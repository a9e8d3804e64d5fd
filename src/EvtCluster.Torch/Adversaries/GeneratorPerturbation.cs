using EvtCluster.Extremes;
using EvtCluster.Extremes.Adversaries;
using EvtCluster.Torch.Networks;
using TorchSharp.Modules;

namespace EvtCluster.Torch.Adversaries;

/// <summary>Trains the weights of the model's generator, on the noise that made the nominal atoms.</summary>
internal sealed class GeneratorPerturbation : SpectralPerturbation
{
    private readonly bool fixedMargins;
    private readonly SpectralGenerator generator;
    private readonly Tensor nominalSums, residue;

    /// <exception cref="InputException">The model has no generator, or its atoms are not the generator's.</exception>
    public GeneratorPerturbation(TensorModel model, StressRequest request)
        : base(model)
    {
        fixedMargins = request.Adversary == Adversary.FixedMargins;
        generator = SpectralGenerator.Load(model.Job, model.Nominal.Network, model.Nominal.Dimension);
        var generated = generator.Atoms().detach();
        nominalSums = generated.sum(dim: 0);
        generated /= nominalSums;
        if (!generated.shape.SequenceEqual(model.Atoms.shape)
            || !generated.allclose(model.Atoms, rtol: 1e-4, atol: 1e-9))
        {
            throw new InputException(
                "The model's atoms are not the ones that its generator gives. Fit it again, or drop `on-generator`.");
        }

        // Rounding, which would otherwise be charged to a tiny budget.
        residue = model.Atoms - generated;
        LearningRate = 0.02 * Math.Min(request.Delta / model.Price, 1);
    }

    public override string Name => "generator";

    public override IReadOnlyList<Parameter> Parameters => generator.Parameters;

    public override double LearningRate { get; }

    public override Tensor Atoms()
    {
        var atoms = generator.Atoms();
        return ((atoms / (fixedMargins ? atoms.sum(dim: 0) : nominalSums)) + residue).relu();
    }
}
