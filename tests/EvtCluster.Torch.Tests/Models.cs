using EvtCluster.Extremes;
using EvtCluster.Extremes.Dependence;
using EvtCluster.Extremes.Margins;

// Torch's count of live tensors and the process's memory are shared by every test.
[assembly: CollectionBehavior(CollectionBehavior.CollectionPerAssembly)]

namespace EvtCluster.Torch.Tests;

/// <summary>Models that several tests train on.</summary>
internal static class Models
{
    private static readonly Lazy<JointModel> FittedGenerator = new(() =>
        Fit(new() { Estimator = JointEstimator.Generator, Width = 48 }));

    public static JointModel Sectors { get; } = JointModel.Parse(
        File.ReadAllText(Repository.Sample("sector-model.json")));

    /// <summary>Three positions of unlike tails, with exact zeros among the atoms.</summary>
    public static JointModel Mixed { get; } = new(
        ["a", "b", "c"],
        [new Gev(2, 1, 0.2), new Gev(-1, 3, 0), new Gev(5, 0.5, -0.3)],
        [[0.5, 0, 0.1], [0.3, 0.6, 0.2], [0.2, 0.1, 0.3], [0, 0.3, 0.4]]);

    public static LogisticLaw Truth { get; } = new(
        [new LogisticTerm(0.4, [0.9, 0.6, 0.1]), new LogisticTerm(0.9, [0.1, 0.4, 0.9])]);

    public static JointModel Generated => FittedGenerator.Value;

    /// <summary>A network fitted to 2,000 blocks of <see cref="Truth"/>.</summary>
    public static JointModel Fit(JointFitOptions options)
    {
        var rows = new double[3 * 2000];
        Truth.Sample(new SeededRandom(11), rows);
        var data = new PickandsEstimates(
            [.. Enumerable.Range(0, 3).Select(k => rows.Where((_, i) => i % 3 == k).ToArray())]);
        var (law, weights) = JointFitter.FitDependence(
            data, options with { Steps = options.Steps ?? 400 }, new TorchNetworks());
        return new JointModel(Mixed.Names, Mixed.Margins, law) { Network = weights };
    }
}
