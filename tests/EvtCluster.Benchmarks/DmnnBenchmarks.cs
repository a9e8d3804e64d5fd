using BenchmarkDotNet.Attributes;
using EvtCluster.Extremes;
using EvtCluster.Extremes.Dependence;
using EvtCluster.Extremes.Dependence.Fitting;
using EvtCluster.Torch;
using static TorchSharp.torch;

namespace EvtCluster.Benchmarks;

/// <summary>
/// The dMNN fit to 100 blocks of 256 assets, beside the same fit written plainly on Torch. Each returns its extremal
/// coefficient.
/// </summary>
[WarmupCount(1)]
[IterationCount(3)]
public class DmnnBenchmarks
{
    private const int Assets = 256;
    private const int Blocks = 100;
    private const int Batch = DmnnTrainer.DirectionsPerStep;

    private readonly PickandsEstimates data;

    public DmnnBenchmarks()
    {
        var rows = new double[Blocks * Assets];
        new LogisticLaw(Assets, 0.5).Sample(new SeededRandom(SeededRandom.DefaultSeed), rows);
        data = new PickandsEstimates(
            [.. Enumerable.Range(0, Assets).Select(k => rows.Chunk(Assets).Select(row => row[k]).ToArray())]);
    }

    [Benchmark]
    public double Managed() => JointFitter.FitDependence(data, new JointFitOptions()).Law.ExtremalCoefficient();

    /// <summary>
    /// The same width, steps, directions and loss, with dense maxima and autograd. It is handed our fast targets.
    /// </summary>
    [Benchmark(Baseline = true)]
    public double PlainTorch()
    {
        using var job = TorchJob.Start("cpu");
        var targets = new DataTargets(data, SeededRandom.DefaultSeed);
        var (width, steps) = (DmnnTrainer.DefaultWidth(Assets), DmnnTrainer.DefaultSteps(Assets));
        var logits = nn.Parameter(
            0.2f * job.Normal(new SeededRandom(SeededRandom.DefaultSeed), width + 1, Assets).to(float32));
        using var adam = optim.Adam([logits], beta2: 0.9);
        Tensor Exponent(Tensor points)
        {
            var shares = logits.softmax(0);
            return (points.unsqueeze(1) * shares.narrow(0, 0, width))
                .max(2).values.sum(1) + points.matmul(shares[width]);
        }

        var (directions, values) = (new float[Batch * Assets], new float[Batch]);
        for (var step = 0; step < steps; step++)
        {
            using var scope = NewDisposeScope();
            targets.Draw(directions, values);
            var fitted = Exponent(tensor(directions).reshape(Batch, Assets));
            adam.ParamGroups.First().LearningRate = 0.2 * Math.Pow(1 - ((double)step / steps), 2);
            adam.zero_grad();
            ((fitted / tensor(values)) - fitted.log()).sum().backward();
            adam.step();
        }

        return Exponent(ones(1, Assets)).item<float>();
    }
}
