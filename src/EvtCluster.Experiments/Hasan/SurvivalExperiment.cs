using EvtCluster.Extremes;
using EvtCluster.Reports;

namespace EvtCluster.Experiments.Hasan;

internal sealed class SurvivalExperiment : IExperiment
{
    private const int Blocks = 100;
    private const int Points = 100;
    private static readonly double[] Alphas = [0.1, 0.3, 0.5, 0.7, 0.9, 1];

    public string Name => "hasan-figure-3";

    public string Title => "Hasan et al., Figure 3: joint survival probabilities of two assets";

    public int? Repetitions => 50;

    public Findings Run(ExperimentSetting setting)
    {
        var results = (
            from symmetric in LogisticStudy.Symmetries
            from alpha in Alphas
            let study = new LogisticStudy(symmetric, 2, alpha, Blocks)
            select (Study: study, Errors: study.Average(setting, random => Errors(study, setting, random)))).ToArray();
        var wins = results.Count(result => result.Errors[^1] == result.Errors.Min());
        return new Findings(
            $"Each estimator sees {Blocks} pairs of maxima, and gives the chance that both exceed thresholds "
            + "drawn above their 75th percentiles. "
            + $"The dMNN has the least error in {wins} of {results.Length} settings. "
            + LogisticStudy.AsymmetricLaw,
            [
                new FindingsTable(
                    "Mean squared error of the survival probability",
                    ["law", "alpha", .. LogisticStudy.Estimators],
                    [.. results.Select(
                        result =>
                            (object?[])
                            [
                                result.Study.Family, Figures.Plain(result.Study.Alpha), .. result.Errors.Cast<object>(),
                            ])]),
            ],
            [
                .. results.GroupBy(result => result.Study.Family).Select(family => LogisticStudy.Chart(
                    $"The {family.Key} logistic law",
                    "alpha",
                    LogisticStudy.Estimators,
                    [.. family.Select(result => (result.Study.Alpha, result.Errors))])),
            ]);
    }

    // P(both exceed) is 1 - u - v + C(u, v), so its error is that of the copula C.
    private static double[] Errors(LogisticStudy study, ExperimentSetting setting, SeededRandom random)
    {
        var data = study.Draw(study.Law, random);
        double Rate() => -Math.Log(0.75 + (0.25 * random.NextUniform()));
        double[][] points = [.. Enumerable.Range(0, Points).Select(_ => new[] { Rate(), Rate() })];
        return
        [
            .. LogisticStudy.Estimates(data, LogisticStudy.Dmnn(data, setting))
                .Select(estimate =>
                    points.Average(x => Math.Pow(Math.Exp(-estimate(x)) - Math.Exp(-study.Law.Exponent(x)), 2))),
        ];
    }
}
