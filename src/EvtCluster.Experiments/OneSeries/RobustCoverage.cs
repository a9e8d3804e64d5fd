using EvtCluster.Extremes;
using EvtCluster.Extremes.Margins;
using EvtCluster.Extremes.Margins.Analysis;
using EvtCluster.Extremes.Margins.Intervals;
using EvtCluster.Extremes.Robustness;
using EvtCluster.Reports;

namespace EvtCluster.Experiments.OneSeries;

internal sealed class RobustCoverage : IExperiment
{
    private static readonly Level Level = Level.Of(0.999);
    private static readonly string[] Bounds =
        ["Nominal", "Profile", "auto", "auto-upper", "auto, order auto", "auto-upper, order auto"];

    private static readonly (KnownLaw Law, int Size, int Block)[] Cases =
    [
        (KnownLaw.ShiftedPareto, 2000, 20), (KnownLaw.StPetersburg, 5000, 48), (KnownLaw.Lognormal, 2000, 20),
        (KnownLaw.Student5, 2000, 20), (KnownLaw.RegimeMixture, 2000, 20),
    ];

    public string Name => "robust-coverage";

    public string Title => "How often each bound covers the true 0.999 quantile when the model is wrong";

    public int? Repetitions => 1000;

    public Findings Run(ExperimentSetting setting)
    {
        var studies = (
            from model in (TailModel[])[TailModel.Pot, TailModel.Gev]
            from study in Cases
            let options = model == TailModel.Pot
                ? new RiskOptions()
                : new RiskOptions { Model = model, Block = BlockSize.Rows(study.Block), PerObservation = true }
            select (
                Name: $"{study.Law.Name}, {OptionText.Name(model)}",
                Found: Study(study.Law, study.Size, options, setting))).ToArray();
        FindingsTable Table(string title, Func<Coverage, double> figure) =>
            new(
                title,
                ["Law and model", .. Bounds],
                [.. studies.Select(study => (object?[])[study.Name, .. study.Found.Select(figure)])]);

        var chart =
            new Chart("Coverage against its price", "Median ratio to the true quantile", "Covers, %") { LogX = true };
        foreach (var (i, name) in Bounds.Index())
        {
            chart.Points(name, studies.Select(study => (study.Found[i].MedianRatio, study.Found[i].Percent)), size: 4);
        }

        return new Findings(
            "Samples of 2,000 with the default threshold or blocks of 20 (St Petersburg: 5,000, blocks of 48). "
            + "Profile is the upper end of "
            + "the 95% interval. The others are the worst-case VaR with --delta auto or auto-upper, at "
            + "order 2 or with --order auto.",
            [
                Table("Covers, %", found => found.Percent),
                Table("Median ratio to the true quantile", found => found.MedianRatio),
            ],
            [chart.Rule("95%", 95).Marker("Twice the truth", 2).ToHtml()]);
    }

    private static Coverage[] Study(KnownLaw law, int size, RiskOptions options, ExperimentSetting setting)
    {
        var (truth, random, cancellation) =
            (law.TailQuantile(Level.Tail), new SeededRandom(setting.Seed), setting.Cancellation);
        var found = Bounds.Select(_ => new Coverage(truth)).ToArray();
        for (var run = 0; run < setting.Repetitions; run++)
        {
            var model = new RiskModel(law.Sample(size, random), options, cancellation);
            var uncertainty = new Uncertainty(model.Tail, [Level], options, [], cancellation);
            found[0].Add(model.Tail.Law.ValueAtRisk(Level));
            found[1].Add(uncertainty.IntervalOf(Measure.ValueAtRisk, Level)!.High);
            double[] orders = [RenyiBall.DefaultOrder, BallChoice.OrderFromError(model.Tail, uncertainty, [])];
            foreach (var (i, order) in orders.Index())
            {
                var estimate = NearestNeighbours.Estimate(
                    model.Tail, order, unchecked(setting.Seed + run), cancellation);
                found[
                    2 + (2 * i)].Add(model.WorstValueAtRisk(new RenyiBall(order, Math.Max(0, estimate.Value)), Level));
                found[3 + (2 * i)].Add(model.WorstValueAtRisk(new RenyiBall(order, estimate.Upper), Level));
            }
        }

        return found;
    }
}
