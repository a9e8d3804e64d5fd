using EvtCluster.Extremes;
using EvtCluster.Extremes.Dependence;
using static EvtCluster.Torch.Tests.Models;

namespace EvtCluster.Torch.Tests;

public sealed class TorchNetworksTests
{
    [Theory]
    [InlineData(JointEstimator.Generator, 1, false)]
    [InlineData(JointEstimator.Generator, 1, true)]
    [InlineData(JointEstimator.Dmnn, 3, false)]
    public void A_network_recovers_an_asymmetric_law(JointEstimator estimator, int layers, bool distil)
    {
        var law = Fit(
            new JointFitOptions { Estimator = estimator, Layers = layers, Distil = distil, Width = 48 }).Dependence;

        double[][] points = [[1, 1, 0], [1, 0, 1], [0, 1, 1], [1, 1, 1], [0.2, 0.5, 0.3], [0.7, 0.2, 0.1]];
        Assert.All(points, point => Assert.Equal(1, law.Exponent(point) / Truth.Exponent(point), 0.03));
    }

    [Fact]
    public void A_reloaded_generator_gives_identical_samples()
    {
        var reloaded = JointModel.Parse(Generated.ToJson());
        var regenerated = new JointModel(reloaded.Names, reloaded.Margins, new TorchNetworks().Regenerate(reloaded));

        Assert.Equal(Sample(Generated), Sample(reloaded));
        Assert.Equal(Sample(Generated), Sample(regenerated));
    }

    [Fact]
    public async Task A_fit_repeats_exactly_with_two_at_once()
    {
        static string Run(int seed) =>
            Fit(new() { Estimator = JointEstimator.Generator, Width = 16, Steps = 30, Seed = seed }).ToJson();

        var together = await Task.WhenAll(Task.Run(() => Run(2)), Task.Run(() => Run(2)));

        Assert.Equal([Run(2), Run(2)], together);
        Assert.NotEqual(Run(3), together[0]);
    }

    [Fact]
    public void Damaged_weights_are_refused()
    {
        var weights = Generated.Network! with
        {
            Tensors = [.. Generated.Network.Tensors.Where(tensor => tensor.Name != "bias2")],
        };
        var model = new JointModel(Generated.Names, Generated.Margins, Generated.Dependence) { Network = weights };

        var refusal = Assert.Throws<InputException>(() => new TorchNetworks().Regenerate(model));
        Assert.Contains("'bias2'", refusal.Message, StringComparison.Ordinal);
    }

    private static double[] Sample(JointModel model)
    {
        var rows = new double[300];
        model.Sample(new SeededRandom(4), rows);
        return rows;
    }
}
