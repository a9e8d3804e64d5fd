using EvtCluster.Extremes;
using EvtCluster.Extremes.Dependence;
using TorchSharp.Modules;

namespace EvtCluster.Torch.Networks;

/// <summary>
/// Hasan et al.'s d-max-decreasing network. Its max-times layers multiply out to one layer, whose rows are the atoms.
/// </summary>
internal sealed class DeepDmnn : SpectralNetwork
{
    private readonly Parameter[] logLayers;

    public DeepDmnn(TorchJob job, SeededRandom random, int dimension, int width, int layers)
        : base(new Parameter(job.Doubles(Enumerable.Repeat(-1.0, dimension))))
    {
        // Later layers start near the identity. Wholly random ones would average the rows into complete dependence.
        var offDiagonal = job.Doubles(
            Enumerable.Range(0, width * width).Select(i => i % (width + 1) == 0 ? 0.0 : 1), width, width);
        logLayers =
        [
            new Parameter(job.Normal(random, width, dimension)),
            .. Enumerable.Range(1, layers - 1)
            .Select(_ => new Parameter(offDiagonal * ((0.5 * job.Normal(random, width, width)) - 4))),
        ];
    }

    public override IReadOnlyList<Parameter> Parameters => [.. logLayers, LogOwnMasses];

    public override double LearningRate => 0.05;

    public override Tensor LogShared(bool isFinal) =>
        logLayers.Skip(1).Aggregate((Tensor)logLayers[0], (below, layer) => MaxPlus.Product(layer, below));

    public override NetworkWeights Weights() =>
        new("dmnn",
        [
            .. logLayers.Select((layer, index) => Stored($"logLayer{index + 1}", layer)),
            Stored("logOwnMasses", LogOwnMasses),
        ]);
}
