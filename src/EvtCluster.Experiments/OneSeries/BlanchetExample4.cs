using EvtCluster.Extremes;
using EvtCluster.Extremes.Margins;
using EvtCluster.Reports;
using MathNet.Numerics.Statistics;

namespace EvtCluster.Experiments.OneSeries;

internal sealed class BlanchetExample4 : IExperiment
{
    public string Name => "blanchet-example-4";

    public string Title => "Blanchet, Example 4: the St Petersburg law, with the order by cross-validation";

    public int? Repetitions => 100;

    public Findings Run(ExperimentSetting setting)
    {
        var (law, random) = (KnownLaw.StPetersburg, new SeededRandom(setting.Seed));
        var options = new RiskOptions
        {
            Model = TailModel.Gev,
            Block = BlockSize.Rows(48),
            PerObservation = true,
            Levels = [0.999],
            OrderRule = OrderRule.Cv,
            DeltaRule = DeltaRule.Auto,
            Interval = IntervalMethod.Delta,
            Seed = setting.Seed,
        };
        var first = law.Sample(5000, random);
        var results = Enumerable.Range(0, setting.Repetitions)
            .Select(i =>
                RiskAnalysis.Run(i == 0 ? first : law.Sample(first.Count, random), options, setting.Cancellation))
            .ToArray();
        var truth = law.TailQuantile(0.001);
        object?[] Row(string name, double? paper, Func<RiskResult, double?> figure, bool bounds = false) =>
        [
            name, paper, figure(results[0]), results.Select(figure).Median(),
            bounds ? 100.0 * results.Count(result => !(figure(result) < truth)) / results.Length : null,
        ];

        return new Findings(
            "Samples of 5,000 in blocks of 48. The order is the largest whose worst case covers the sample's 0.99 "
            + "quantile in ten batches "
            + "of 625. The paper's one sample is not published, so its figures stand beside our first "
            + "sample's and the median of all.",
            [new FindingsTable("The 0.999 quantile", ["Figure", "Paper", "First sample", "Median", "Covers, %"],
            [
                Row("True quantile", 268.27, _ => truth),
                Row("Sample's 0.99 quantile", 44.9, result => result.Ball!.Validation!.Quantile),
                Row("Order", 4.47, result => result.Ball!.Order),
                Row("Batches covered, of 10", 10, result => result.Ball!.Validation!.Covering),
                Row("δ", null, result => result.Ball!.Delta),
                Row("GEV 95% interval, low", 93.81, result => result.Rows[0].ValueAtRiskBounds?.Low),
                Row("GEV 95% interval, high", 201.60, result => result.Rows[0].ValueAtRiskBounds?.High, bounds: true),
                Row("Worst case", 652.90, result => result.Rows[0].RobustValueAtRisk, bounds: true),
            ])],
            [TailCharts.Fit(first, results[0])]);
    }
}
