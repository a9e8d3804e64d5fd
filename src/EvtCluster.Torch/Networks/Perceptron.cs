using EvtCluster.Extremes;
using TorchSharp.Modules;

namespace EvtCluster.Torch.Networks;

/// <summary>Dense layers with SiLU between them.</summary>
/// <param name="parameters">Each layer's matrix, inputs by outputs, and then its bias.</param>
internal sealed class Perceptron(IReadOnlyList<Parameter> parameters)
{
    public IReadOnlyList<Parameter> Parameters => parameters;

    /// <param name="widths">From the input's to the output's.</param>
    public static Perceptron Random(TorchJob job, SeededRandom random, params int[] widths) => new(
    [
        .. widths.Zip(widths.Skip(1)).SelectMany(layer => new[]
        {
            new Parameter(job.Normal(random, layer.First, layer.Second) * Math.Sqrt(2.0 / layer.First)),
            new Parameter(job.Doubles(new double[layer.Second])),
        }),
    ]);

    public Tensor Apply(Tensor rows)
    {
        for (var i = 0; i < parameters.Count; i += 2)
        {
            rows = (i == 0 ? rows : nn.functional.silu(rows)).matmul(parameters[i]) + parameters[i + 1];
        }

        return rows;
    }
}
