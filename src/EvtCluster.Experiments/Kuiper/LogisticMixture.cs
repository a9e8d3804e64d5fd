using EvtCluster.Extremes;
using EvtCluster.Extremes.Dependence;

namespace EvtCluster.Experiments.Kuiper;

/// <summary>
/// One of Kuiper et al.'s two synthetic laws (Appendix B). Neither is max-stable, so every fitted model is wrong.
/// </summary>
internal sealed record LogisticMixture(string Name, LawMixture Law)
{
    public const string Description =
        "Nine draws in ten of two assets come from a logistic law with alpha 0.9, and the tenth from one with "
        + "alpha 0.1. In the asymmetric mixture only 70% of the first asset's extremes and 30% of "
        + "the second's are shared.";

    public static IReadOnlyList<LogisticMixture> Both { get; } =
    [
        Of("asymmetric", alpha =>
            new LogisticLaw([new LogisticTerm(alpha, [0.7, 0.3]), new LogisticTerm(1, [0.3, 0.7])])),
        Of("symmetric", alpha => new LogisticLaw(2, alpha)),
    ];

    /// <summary>A one-layer dMNN fitted to fresh draws.</summary>
    public AtomLaw Fit(int count, SeededRandom random, ExperimentSetting setting)
    {
        var rows = new double[2 * count];
        Law.Sample(random, rows);
        var data = new PickandsEstimates(
            [[.. rows.Where((_, i) => i % 2 == 0)], [.. rows.Where((_, i) => i % 2 == 1)]]);
        return JointFitter.FitDependence(
            data, new JointFitOptions { Seed = setting.Seed }, null, setting.Cancellation).Law;
    }

    private static LogisticMixture Of(string name, Func<double, LogisticLaw> law) =>
        new(name, new LawMixture([law(0.9), law(0.1)], [0.9, 0.1]));
}
