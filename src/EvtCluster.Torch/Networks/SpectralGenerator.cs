using EvtCluster.Extremes;
using EvtCluster.Extremes.Dependence;
using TorchSharp.Modules;

namespace EvtCluster.Torch.Networks;

/// <summary>
/// Turns normal noise into draws from the spectral measure (Hasan et al., eq. 9). The noise behind the model's atoms is
/// kept with the weights, so that the atoms can be made again and an adversary can share it.
/// </summary>
internal sealed class SpectralGenerator : SpectralNetwork
{
    private const string Kind = "generator";
    private const int NoiseWidth = 16, HiddenWidth = 64;
    private static readonly string[] Names =
        ["weight1", "bias1", "weight2", "bias2", "weight3", "bias3", "logOwnMasses", "noise"];

    private readonly Perceptron network;
    private readonly Tensor keptNoise;
    private readonly Func<Tensor> freshNoise;

    private SpectralGenerator(Perceptron network, Parameter logOwnMasses, Tensor keptNoise, Func<Tensor> freshNoise)
        : base(logOwnMasses) => (this.network, this.keptNoise, this.freshNoise) = (network, keptNoise, freshNoise);

    public override IReadOnlyList<Parameter> Parameters => [.. network.Parameters, LogOwnMasses];

    public override double LearningRate => 0.01;

    public static SpectralGenerator Random(TorchJob job, SeededRandom random, int dimension, int draws) => new(
        Perceptron.Random(job, random, NoiseWidth, HiddenWidth, HiddenWidth, dimension),
        new Parameter(job.Doubles(Enumerable.Repeat(-1.0, dimension))),
        job.Normal(random, draws, NoiseWidth),
        () => job.Normal(random, draws, NoiseWidth));

    /// <exception cref="InputException">The weights are not those of a generator for this many assets.</exception>
    public static SpectralGenerator Load(TorchJob job, NetworkWeights? weights, int dimension)
    {
        if (weights?.Kind != Kind)
        {
            throw new InputException("The model holds no generator. Fit it with `estimator=generator`.");
        }

        var draws = weights.Tensors.FirstOrDefault(stored => stored.Name == "noise")?.Values.Count / NoiseWidth ?? 0;
        long[][] shapes =
        [
            [NoiseWidth, HiddenWidth],
            [HiddenWidth],
            [HiddenWidth, HiddenWidth],
            [HiddenWidth],
            [HiddenWidth, dimension],
            [dimension],
            [dimension], [Math.Max(draws, 1), NoiseWidth],
        ];
        Tensor[] tensors = [.. Names.Zip(shapes, (name, shape) => job.Floats(Read(weights, name, shape), shape))];
        var network = new Perceptron([.. tensors[..^2].Select(values => new Parameter(values))]);
        return new SpectralGenerator(network, new Parameter(tensors[^2]), tensors[^1], () => tensors[^1]);
    }

    public override Tensor LogShared(bool isFinal) => network.Apply(isFinal ? keptNoise : freshNoise());

    public override NetworkWeights Weights() => new(Kind, [.. Names.Zip([.. Parameters, keptNoise], Stored)]);

    private static float[] Read(NetworkWeights weights, string name, long[] shape) =>
        weights.Tensors.FirstOrDefault(stored => stored.Name == name) is { } found
        && found.Shape.Select(length => (long)length).SequenceEqual(shape)
        && found.Values.Count == shape.Aggregate((size, length) => size * length)
            ? [.. found.Values]
            : throw new InputException(
                $"The generator lacks a tensor '{name}' of shape {string.Join(" × ", shape)}. Fit the model again.");
}
