using EvtCluster.Extremes;
using EvtCluster.Extremes.Dependence;
using EvtCluster.Torch.Networks;

namespace EvtCluster.Torch;

/// <summary>Fits generators and deep dMNNs. Nothing is loaded until one is fitted.</summary>
/// <param name="device"><c>cpu</c>, or a GPU such as <c>cuda:0</c>.</param>
public sealed class TorchNetworks(string device = "cpu") : INetworkEstimator
{
    private const int DefaultSteps = 1000, DirectionsPerStep = 128, DefaultDraws = 256, DefaultWidth = 64;
    private const long WeightStream = 7101;

    // A generator learns on fresh noise, and in its last steps on the draws that are kept, which removes their sampling
    // error.
    private const double FinalFraction = 0.4;

    /// <inheritdoc/>
    public NetworkFit Fit(IPickandsTargets targets, JointFitOptions options, CancellationToken cancellation)
    {
        using var job = TorchJob.Start(device);
        var (random, dimension) = (new SeededRandom(options.Seed, WeightStream), targets.Dimension);
        SpectralNetwork network = options.Estimator == JointEstimator.Generator
            ? SpectralGenerator.Random(job, random, dimension, options.Width ?? DefaultDraws)
            : new DeepDmnn(job, random, dimension, options.Width ?? DefaultWidth, options.Layers);

        var steps = options.Steps ?? DefaultSteps;
        var (directions, values) = (new float[DirectionsPerStep * dimension], new float[DirectionsPerStep]);
        using var descent = new Descent(network.Parameters, network.LearningRate, steps);
        for (var step = 0; step < steps; step++)
        {
            cancellation.ThrowIfCancellationRequested();
            using var scope = NewDisposeScope();
            targets.Draw(directions, values);
            var fitted = network.Pickands(
                job.Floats(directions, DirectionsPerStep, dimension), step >= (1 - FinalFraction) * steps);
            descent.Step(((fitted / job.Floats(values, DirectionsPerStep)) - fitted.log()).mean());
        }

        // Weights are stored in single precision, and a generator's atoms must be the ones that its stored weights
        // give.
        var weights = network.Weights();
        var kept = network is SpectralGenerator ? SpectralGenerator.Load(job, weights, dimension) : network;
        return new NetworkFit([.. TorchJob.Values(kept.Atoms()).Chunk(dimension)], weights);
    }

    /// <summary>The atoms that a model's stored generator gives, with columns that sum to 1.</summary>
    /// <exception cref="InputException">The model holds no generator, or a damaged one.</exception>
    public AtomLaw Regenerate(JointModel model)
    {
        using var job = TorchJob.Start(device);
        var atoms = TorchJob.Values(SpectralGenerator.Load(job, model.Network, model.Dimension).Atoms());
        return new AtomLaw(ColumnShares.Normalise([.. atoms.Chunk(model.Dimension)]));
    }
}
