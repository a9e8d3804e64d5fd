using EvtCluster.Extremes.Dependence;
using EvtCluster.Reports;

namespace EvtCluster.Experiments.Hasan;

internal sealed class AccuracyExperiment : IExperiment
{
    private const int Points = 100;
    private static readonly int[] Dimensions = [2, 10, 256];
    private static readonly int[] Sizes = [100, 1000];

    public string Name => "dmnn-accuracy";

    public string Title => "The default joint estimator against CFG, on logistic data";

    public int? Repetitions => 20;

    public Findings Run(ExperimentSetting setting)
    {
        var (usual, extreme) = (Measure([0.25, 0.5, 0.75], setting), Measure([0.05, 0.95], setting));
        var chart = new Chart("The dMNN's error over CFG's", "alpha", "Ratio of mean squared errors") { LogY = true }
            .Rule("", 1);
        foreach (var line in usual.Concat(extreme)
            .GroupBy(result => $"{result.Study.Dimension} assets, {result.Study.Blocks} blocks"))
        {
            chart.Line(line.Key, line.Select(result => (result.Study.Alpha, result.Ratio)).Order(), dotted: true);
        }

        return new Findings(
            $"Both estimators see the ranks of the same draws, and are judged at {Points} "
            + "uniform points of the simplex. "
            + "For alpha from 0.25 to 0.75 the dMNN's error is "
            + $"{Figures.Amount(usual.Average(result => result.Ratio))} times CFG's on average, and "
            + $"{Figures.Amount(usual.Max(result => result.Ratio))} times at most. "
            + "Every fit passed the checks of a valid max-stable law.",
            [
                Table("Mean squared error of the Pickands function", usual),
                Table("Near complete dependence and near independence", extreme),
            ],
            [chart.ToHtml()]);
    }

    private static Result[] Measure(double[] alphas, ExperimentSetting setting) =>
    [
        .. from dimension in Dimensions
           from blocks in Sizes
           from alpha in alphas
           let study = new LogisticStudy(true, dimension, alpha, blocks)
           select new Result(study, study.EstimatorErrors(setting, Points)),
    ];

    private static FindingsTable Table(string title, Result[] results) => new(
        title,
        ["assets", "blocks", "alpha", .. LogisticStudy.Estimators, "dMNN / CFG"],
        [
            .. results.Select(result => (object?[])
                [
                    result.Study.Dimension,
                    result.Study.Blocks,
                    $"{result.Study.Alpha}",
                    .. result.Errors.Cast<object>(),
                    result.Ratio,
                ]),
        ]);

    private sealed record Result(LogisticStudy Study, double[] Errors)
    {
        public double Ratio => Errors[^1] / Errors[(int)PickandsMethod.Cfg];
    }
}
