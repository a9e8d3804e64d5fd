using EvtCluster.Extremes;
using EvtCluster.Extremes.Dependence;
using EvtCluster.Torch;

namespace EvtCluster.Experiments.Hasan;

internal sealed class SamplingExperiment : IExperiment
{
    private const int Points = 200;

    public string Name => "hasan-figure-6";

    public string Title => "Hasan et al., Figure 6: samples from the fitted dMNN and generator";

    public int? Repetitions => 1;

    public Findings Run(ExperimentSetting setting) => LogisticStudy.Panels(
        "A dMNN and a generator are fitted to 1,000 blocks, and 1,000 more are drawn from each and from the true law. "
        + $"The CFG estimate from each sample is compared with the true Pickands function at {Points} "
        + "uniform points of the simplex. "
        + LogisticStudy.AsymmetricLaw,
        ["true law", "dMNN", "generator"],
        new LogisticStudy(true, 225, 0.5, 1000),
        [0.25, 0.5, 0.75, 1],
        [64, 128, 256, 784, 1024],
        study => study.Average(setting, random => Errors(study, setting, random)));

    private static double[] Errors(LogisticStudy study, ExperimentSetting setting, SeededRandom random)
    {
        var data = study.Draw(study.Law, random);
        var options = new JointFitOptions { Estimator = JointEstimator.Generator, Seed = setting.Seed };
        var generator = JointFitter.FitDependence(data, options, new TorchNetworks(), setting.Cancellation).Law;
        DependenceLaw[] laws = [study.Law, LogisticStudy.Dmnn(data, setting), generator];
        var samples = Array.ConvertAll(laws, law => study.Draw(law, random));
        return study.PickandsErrors(
            samples.Select(sample => (Func<double[], double>)(x => sample.Exponent(PickandsMethod.Cfg, x))),
            Points,
            random);
    }
}
