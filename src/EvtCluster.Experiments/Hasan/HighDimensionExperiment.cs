namespace EvtCluster.Experiments.Hasan;

internal sealed class HighDimensionExperiment : IExperiment
{
    private const int Points = 200;

    public string Name => "hasan-figure-4";

    public string Title => "Hasan et al., Figure 4: the Pickands function of up to 1,024 assets";

    public int? Repetitions => 5;

    public Findings Run(ExperimentSetting setting) => LogisticStudy.Panels(
        $"Each estimator sees 100 blocks, and is judged at {Points} uniform points of the simplex "
        + "(the paper: 50 repetitions, 10,000 points). "
        + LogisticStudy.AsymmetricLaw,
        LogisticStudy.Estimators,
        new LogisticStudy(true, 256, 0.5, 100),
        [0.25, 0.5, 0.75, 1],
        [256, 512, 728, 1024],
        study => study.EstimatorErrors(setting, Points));
}
