using TorchSharp.Modules;

namespace EvtCluster.Torch.Adversaries;

/// <summary>What an adversary trains: a differentiable change to the nominal model's draws.</summary>
internal abstract class Perturbation
{
    public abstract string Name { get; }

    public abstract IReadOnlyList<Parameter> Parameters { get; }

    public abstract double LearningRate { get; }

    /// <summary>The changed block maxima of a batch, and the change's mean cost.</summary>
    public abstract (Tensor BlockMaxima, Tensor Cost) Apply(Batch batch);
}

/// <summary>A change that keeps the law max-stable: other atoms on the same shocks.</summary>
internal abstract class SpectralPerturbation(TensorModel model) : Perturbation
{
    protected TensorModel Model => model;

    public abstract Tensor Atoms();

    public override (Tensor BlockMaxima, Tensor Cost) Apply(Batch batch)
    {
        var atoms = Atoms();
        return (model.BlockMaxima(atoms, batch.Shocks), model.Cost(atoms));
    }
}
