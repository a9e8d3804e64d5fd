using EvtCluster.Extremes;
using EvtCluster.Extremes.Adversaries;
using EvtCluster.Extremes.Dependence;
using EvtCluster.Extremes.Margins;
using EvtCluster.Reports;
using EvtCluster.Tables;
using MathNet.Numerics.Statistics;

namespace EvtCluster.Experiments.Kuiper;

internal sealed class WeeklyToYearlyExperiment : IExperiment
{
    private const int Resamples = 1000;
    private static readonly double[] BudgetsPerTruth = [0, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.3, 0.5, 0.75, 1];

    public string Name => "kuiper-figure-6";

    public string Title => "Kuiper et al., Figure 6: a model of weekly maxima against the yearly ones";

    public IReadOnlyList<string> Files => ["sector-weekly-maxima.csv", "sector-yearly-maxima.csv"];

    public Findings Run(ExperimentSetting setting)
    {
        var (weeks, years) = (Read(setting.Files[0], setting), Read(setting.Files[1], setting));
        double[] yearly = [.. years.Total.Losses];
        var level = Level.Of(ErrorCurves.Level);
        var truth = StressLoss.Empirical(yearly, level);
        if (!weeks.Names.SequenceEqual(years.Names) || weeks.Total.Count <= yearly.Length || truth <= 0)
        {
            throw new InputException(
                $"'{setting.Files[0]}' and '{setting.Files[1]}' must hold positive maxima of the same columns. "
                + "Give the weekly file first.");
        }

        var options = new JointFitOptions { Block = BlockSize.Rows(1), Seed = setting.Seed };
        var fit = JointFitter.Fit(weeks, options, null, setting.Cancellation);
        var weeksPerYear = (double)weeks.Total.Count / yearly.Length;
        double[] deltas = [.. BudgetsPerTruth.Select(share => share * truth)];
        ErrorCurves[] curves =
        [
            new("The weekly model as it is", fit.Model, truth, deltas, setting),
            new("The weekly model scaled to a year", fit.Model.OverBlocks(weeksPerYear), truth, deltas, setting),
        ];

        var random = new SeededRandom(setting.Seed);
        var error = Enumerable.Range(0, Resamples)
            .Select(_ => StressLoss.Empirical([.. yearly.Select(_ => yearly[random.NextIndex(yearly.Length)])], level))
            .StandardDeviation();
        return new Findings(
            $"A model is fitted to {weeks.Total.Count:N0} weekly maxima of {weeks.Names.Count} columns. "
            + "As in the paper, the truth is the "
            + $"empirical {Figures.Percent(level.Value)} ES of the {yearly.Length} yearly sums: "
            + $"{Figures.Amount(truth)}, with a bootstrap "
            + $"standard error of {Figures.Amount(error)}. The paper compares the weekly model with it directly. "
            + "Max-stability also gives "
            + $"the model of {weeksPerYear:F1} weeks, which is the fairer comparison.",
            [ErrorCurves.Flatness(curves), .. curves.Select(curve => curve.Table())],
            [.. curves.Select(curve => curve.Chart())])
        {
            Warnings = fit.Warnings,
        };
    }

    private static PositionLosses Read(string path, ExperimentSetting setting) => Book.Of(
        setting.ReadTable(path),
        ValueKind.Losses,
        null,
        null).Losses;
}
