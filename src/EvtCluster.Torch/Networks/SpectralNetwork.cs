using EvtCluster.Extremes.Dependence;
using TorchSharp.Modules;

namespace EvtCluster.Torch.Networks;

/// <summary>
/// A network whose output is atoms: rows shared between the assets, and then one row for each asset alone. The latter
/// are the vertices of the simplex, which a smooth network reaches badly. Columns are normalised, so every setting of
/// the weights is a valid law.
/// </summary>
internal abstract class SpectralNetwork(Parameter logOwnMasses)
{
    public abstract IReadOnlyList<Parameter> Parameters { get; }

    public abstract double LearningRate { get; }

    protected Parameter LogOwnMasses => logOwnMasses;

    /// <summary>The logarithms of the shared atoms.</summary>
    /// <param name="isFinal">False while training may use other draws than the ones that will be kept.</param>
    public abstract Tensor LogShared(bool isFinal);

    public abstract NetworkWeights Weights();

    /// <summary>The kept atoms, before their columns are normalised.</summary>
    public Tensor Atoms()
    {
        var shared = LogShared(isFinal: true);
        return cat([shared.exp() / shared.shape[0], logOwnMasses.exp().diag()]);
    }

    /// <summary>A(w) = Σ_j max_k a[j,k]·w_k for each row of directions.</summary>
    public Tensor Pickands(Tensor directions, bool isFinal)
    {
        var shared = LogShared(isFinal);
        shared -= Math.Log(shared.shape[0]);
        var logSums = logaddexp(shared.logsumexp(0), logOwnMasses);
        return MaxPlus.Product(directions.log(), (shared - logSums).t()).exp()
            .sum(1) + directions.matmul((logOwnMasses - logSums).exp());
    }

    protected static NetworkTensor Stored(string name, Tensor values) =>
        new(
            name,
            [.. values.shape.Select(length => (int)length)],
            [.. TorchJob.Values(values).Select(value => (float)value)]);
}
