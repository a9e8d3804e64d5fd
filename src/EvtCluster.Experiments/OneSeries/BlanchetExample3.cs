using EvtCluster.Extremes;
using EvtCluster.Extremes.Margins;
using EvtCluster.Reports;

namespace EvtCluster.Experiments.OneSeries;

internal sealed class BlanchetExample3 : IExperiment
{
    // The estimate of δ needs more neighbours as the order rises, and 33 maxima allow no more than this.
    private const double GreatestOrder = 8;

    public string Name => "blanchet-example-3";

    public string Title => "Blanchet, Example 3: a Pareto law with a gap, block size by block size";

    public Findings Run(ExperimentSetting setting)
    {
        var law = KnownLaw.ShiftedPareto;
        var (sample, truth) = (law.Sample(2000, new SeededRandom(setting.Seed)), law.TailQuantile(0.001));
        var results = Enumerable.Range(2, 11).Select(step => (Block: 5 * step, Result: Fit(sample, 5 * step, setting)))
            .ToArray();
        IEnumerable<(double, double)> Curve(Func<RiskRow, double?> figure) =>
            results.Select(fit => ((double)fit.Block, figure(fit.Result.Rows[0]) ?? double.NaN));

        return new Findings(
            $"GEV estimates of the 0.999 quantile, truly {Figures.Amount(truth)}, from one sample of 2,000. "
            + "As in the paper, "
            + "the order makes the worst-case shape 1, and δ is estimated. "
            + "No order does that for a fitted shape of 1 or more, "
            + $"where {GreatestOrder} is used. A positive shape is a heavy tail.",
            [new FindingsTable(
                "The 0.999 quantile",
                ["Block", "Shape", "Nominal", "95% low", "95% high", "Order", "δ", "Worst case"],
                [.. results.Select(fit => Row(fit.Block, fit.Result))])],
            [new Chart("The 0.999 quantile", "Block size", "Loss") { LogY = true }
                .Line("Nominal", Curve(row => row.ValueAtRisk), Ink.Blue)
                .Line("95% profile interval", Curve(row => row.ValueAtRiskBounds?.Low), Ink.Blue, dashed: true)
                .Line("", Curve(row => row.ValueAtRiskBounds?.High), Ink.Blue, dashed: true)
                .Line("Worst case", Curve(row => row.RobustValueAtRisk), Ink.Red)
                .Rule("True", truth)
                .ToHtml()]);
    }

    private static object?[] Row(int block, RiskResult result)
    {
        var (row, interval, ball) = (result.Rows[0], result.Rows[0].ValueAtRiskBounds, result.Ball!);
        return
        [
            block,
            result.Fit.Shape,
            row.ValueAtRisk,
            interval?.Low,
            interval?.High,
            ball.Order,
            ball.Delta,
            row.RobustValueAtRisk,
        ];
    }

    private static RiskResult Fit(LossSeries sample, int block, ExperimentSetting setting)
    {
        var size = BlockSize.Rows(block);
        var shape = GevFitter.Fit(BlockMaxima.Of(sample, size).Maxima).Distribution.Shape;
        var order = shape >= 1 ? GreatestOrder : Math.Clamp(1 / (1 - shape), 1, GreatestOrder);
        var options = new RiskOptions
        {
            Model = TailModel.Gev,
            Block = size,
            PerObservation = true,
            Levels = [0.999],
            Order = order,
        };
        return RiskAnalysis.Run(
            sample, options with { DeltaRule = DeltaRule.Auto, Seed = setting.Seed }, setting.Cancellation);
    }
}
