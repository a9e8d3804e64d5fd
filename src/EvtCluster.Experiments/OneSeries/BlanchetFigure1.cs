using EvtCluster.Extremes;
using EvtCluster.Extremes.Margins;
using EvtCluster.Extremes.Robustness;
using EvtCluster.Reports;

namespace EvtCluster.Experiments.OneSeries;

internal sealed class BlanchetFigure1 : IExperiment
{
    private static readonly RenyiBall Wide = new(1, 0.1), Narrow = new(5, 0.1);
    private static readonly (string Name, double Shape)[] Shapes = [("1/3", 1.0 / 3), ("0", 0), ("-1/3", -1.0 / 3)];

    public string Name => "blanchet-figure-1";

    public string Title => "Blanchet, Fig. 1: worst-case tails about three GEV laws";

    public Findings Run(ExperimentSetting setting) => new(
        "The greatest probability of exceeding x in Rényi balls of radius 0.1 and orders 1 and 5. "
        + "The Kullback-Leibler ball (order 1) "
        + "changes the kind of tail; order 5 only multiplies its shape by 5/4. A positive shape is a heavy tail.",
        [new FindingsTable(
            "Worst-case tail probability, and the shape measured from the worst-case quantiles "
            + "at 1e-40, 1e-41 and 1e-42",
            ["Shape", "Reference", "Order 5", "Order 1", "Order 5 shape, measured", "By Theorem 1"],
            [.. Shapes.SelectMany(law => Rows(law.Name, law.Shape))])],
        [.. Shapes.Select(law => Curves(law.Name, law.Shape))]);

    private static IEnumerable<IReadOnlyList<object?>> Rows(string name, double shape)
    {
        // The end of a bounded law is moved to 0, where quantiles this close to it can still be told apart.
        double Quantile(double tail) => Narrow.ReferenceLogTail(Level.OfTail(tail)) is var logTail && shape == 0
            ? -logTail
            : Math.Exp(-shape * logTail) / shape;

        var measured = Math.Log10((Quantile(1e-42) - Quantile(1e-41)) / (Quantile(1e-41) - Quantile(1e-40)));
        var rounded = Math.Round(measured, 4) + 0.0;
        foreach (var tail in (double[])[1e-2, 1e-4, 1e-6])
        {
            yield return
            [
                name, tail, Narrow.Probability(tail), Wide.Probability(tail), rounded, Narrow.TailIndex(shape),
            ];
        }
    }

    private static Html Curves(string name, double shape)
    {
        var gev = new Gev(0, 1, shape);
        var (law, losses) =
            (LossLaw.Of(gev), Enumerable.Range(0, 121).Select(i => i * gev.TailQuantile(1e-4) / 120).ToArray());
        return new Chart($"Reference shape {name}", "x", "P(X > x)") { LogY = true }
            .Line("Reference", losses.Select(x => (x, law.Survival(x))))
            .Line("Order 1", losses.Select(x => (x, Wide.TailProbability(law, x))))
            .Line("Order 5", losses.Select(x => (x, Narrow.TailProbability(law, x))))
            .ToHtml();
    }
}
