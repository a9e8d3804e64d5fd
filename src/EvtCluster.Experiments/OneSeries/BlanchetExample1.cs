using EvtCluster.Extremes;
using EvtCluster.Extremes.Margins;
using EvtCluster.Extremes.Numerics;
using EvtCluster.Extremes.Robustness;
using EvtCluster.Reports;
using EvtCluster.Tables;

namespace EvtCluster.Experiments.OneSeries;

internal sealed class BlanchetExample1 : IExperiment
{
    private const double PublishedWorstCase = 132.24;

    public string Name => "blanchet-example-1";

    public string Title => "Blanchet, Example 1: the 100-year rainfall in south-west England";

    public IReadOnlyList<string> Files => ["rain.csv"];

    public Findings Run(ExperimentSetting setting)
    {
        var cancellation = setting.Cancellation;
        var table = setting.ReadTable(setting.Files[0]);
        var rain = Book.Of(table, ValueKind.Losses, null, null).Losses.Total;
        var yearly =
            new RiskOptions
            {
                Block = BlockSize.Rows(365),
                ReturnPeriods = [100],
                Interval = IntervalMethod.Delta,
                Seed = setting.Seed,
            };
        var options = yearly with { Model = TailModel.Gev, Order = 2, Delta = 0.05 };
        var result = RiskAnalysis.Run(rain, options, cancellation);
        var chosen = RiskAnalysis.Run(
            rain, options with { Order = null, OrderRule = OrderRule.Auto, Delta = null }, cancellation).Ball!;
        var peaks = RiskAnalysis.Run(rain, yearly with { Threshold = 30 }, cancellation).Rows[0];
        var (fit, row) = (result.Fit, result.Rows[0]);
        var law = LossLaw.Of(new Gev(fit.Location!.Value, fit.Scale, fit.Shape));
        var implied = MonotoneRoot.Between(
            delta => new RenyiBall(2, delta).ValueAtRisk(law, Level.Of(0.99)) - PublishedWorstCase, 0, 1);
        return new Findings(
            "A GEV law on the maxima of 365-day blocks of the file, which should hold the 17,531 daily totals of "
            + "`rain` in the R package "
            + "ismev. Amounts are in mm, and a positive shape is a heavy tail.",
            [new FindingsTable("The paper's figures and ours", ["Figure", "Paper", "Ours"],
            [
                ["Shape", 0.1072, fit.Shape],
                ["Scale", 9.7284, fit.Scale],
                ["Location", 40.7830, fit.Location],
                ["100-year level", 98.63, row.ValueAtRisk],
                ["Its standard error", 17.67, (row.ValueAtRiskBounds?.High - row.ValueAtRisk) / 1.959964],
                ["100-year level from peaks over 30", 106.3, peaks.ValueAtRisk],
                ["Its 95% half-width", 40.7, peaks.ValueAtRiskBounds?.High - peaks.ValueAtRisk],
                ["Order by eq. 23", 2.0, chosen.Order],
                ["δ by nearest neighbours", 0.05, chosen.Estimate!.Value],
                ["Its standard error", null, chosen.Estimate.StandardError],
                ["Worst 100-year level, order 2, δ = 0.05", PublishedWorstCase, row.RobustValueAtRisk],
                ["The δ that gives 132.24", null, implied],
            ])],
            [TailCharts.Fit(rain, result)])
        {
            Warnings = result.Warnings,
        };
    }
}
