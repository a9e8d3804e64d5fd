using EvtCluster.Extremes.Adversaries;
using EvtCluster.Extremes.Dependence;
using EvtCluster.Extremes.Margins;

namespace EvtCluster.Extremes.Tests.Adversaries;

/// <summary>Models for the adversaries' tests.</summary>
internal static class StressModels
{
    public static JointModel Sectors { get; } = JointModel.Parse(
        File.ReadAllText(Repository.Sample("sector-model.json")));

    /// <summary>Three positions of unlike tails, with exact zeros among the atoms.</summary>
    public static JointModel Mixed { get; } = Of(
        [new Gev(2, 1, 0.2), new Gev(-1, 3, 0), new Gev(5, 0.5, -0.3)],
        [[0.5, 0, 0.1], [0.3, 0.6, 0.2], [0.2, 0.1, 0.3], [0, 0.3, 0.4]]);

    public static JointModel Of(Gev[] margins, double[][] atoms) =>
        new(margins.Select((_, k) => $"p{k}"), margins, atoms);

    public static StressOutcome Stress(
        this JointModel model, Adversary adversary, double delta, double level = 0.95, int seed = 1) =>
        StressTest.Run(
            model,
            new StressRequest { Level = level, Adversary = adversary, Delta = delta, Seed = seed },
            new ManagedEngine());
}
