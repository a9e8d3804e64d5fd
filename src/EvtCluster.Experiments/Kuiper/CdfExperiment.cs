using EvtCluster.Extremes;
using EvtCluster.Extremes.Dependence.Events;
using EvtCluster.Reports;
using MathNet.Numerics.Integration;
using MathNet.Numerics.RootFinding;

namespace EvtCluster.Experiments.Kuiper;

internal sealed class CdfExperiment : IExperiment
{
    private const int Observations = 1000;
    private const double Bound = 2;
    private static readonly double[] Deltas = [0, 1e-6, 1e-5, 3e-5, 1e-4, 3e-4, 1e-3, 3e-3, 0.01, 0.03, 0.1];

    public string Name => "kuiper-figure-5";

    public string Title => "Kuiper et al., Figure 5: the worst-case CDF as the budget grows";

    public int? Repetitions => 20;

    public Findings Run(ExperimentSetting setting)
    {
        var random = new SeededRandom(setting.Seed);
        List<FindingsTable> tables = [];
        List<Html> charts = [];
        foreach (var mixture in LogisticMixture.Both)
        {
            var truth = mixture.Law.Cdf([Bound, Bound]);
            double[] coefficients =
                [.. Enumerable.Range(0, setting.Repetitions)
                    .Select(_ => mixture.Fit(Observations, random, setting).Exponent([1, 1]))];
            double[][] Errors(Func<double, double, double> worst) =>
                [.. Deltas.Select(delta =>
                    coefficients.Select(coefficient => worst(coefficient, delta) - truth).ToArray())];
            var arrivals = Errors((coefficient, delta) =>
                delta == 0 ? Cdf(coefficient, Bound) : WorstCdf.Of(Cdf(coefficient, Bound), delta));
            var maxima = Errors(WorstByMovingMaxima);

            tables.Add(new FindingsTable(
                $"The {mixture.Name} mixture, whose true CDF is {Figures.Amount(truth)}",
                ["δ", "arrivals: mean |error|", "fits covered", "maxima: mean |error|", "fits covered"],
                [.. Deltas.Select((delta, i) =>
                    (object?[])[Figures.Plain(delta), .. Summary(arrivals[i]), .. Summary(maxima[i])])]));
            charts.Add(new Chart($"The {mixture.Name} mixture", "Budget δ", "Mean absolute error of the CDF")
            {
                LogX = true,
                LogY = true,
            }
                .Line("arrivals moved (Theorem 4.1)", Deltas.Zip(arrivals.Select(MeanSize)).Skip(1))
                .Line("maxima moved (unconstrained)", Deltas.Zip(maxima.Select(MeanSize)).Skip(1))
                .Rule("nominal", MeanSize(arrivals[0]))
                .ToHtml());
        }

        return new Findings(
            $"{LogisticMixture.Description} A dMNN is fitted to {Observations:N0} draws with unit Fréchet margins. "
            + "The least probability "
            + $"that both stay below {Bound} is found by moving the events' arrival times, and by "
            + "moving the maxima freely. "
            + "A fit is covered "
            + "when that is at most the true probability. "
            + "The two budgets are in different units, so compare the curves' shapes only.",
            tables,
            charts);
    }

    private static double Cdf(double coefficient, double bound) => Math.Exp(-coefficient / bound);

    // The draws whose larger maximum lies within a reach of the bound are moved up to it.
    private static double WorstByMovingMaxima(double coefficient, double delta)
    {
        double Cost(double reach) =>
            GaussLegendreRule.Integrate(
                x => Cdf(coefficient, x) - Cdf(coefficient, Bound - reach), Bound - reach, Bound, 64);
        return Cdf(
            coefficient,
            Bound - (delta == 0 ? 0 : Brent.FindRoot(reach => Cost(reach) - delta, 0, 0.999 * Bound, 1e-12)));
    }

    private static double MeanSize(double[] errors) => errors.Average(Math.Abs);

    private static object?[] Summary(double[] errors) => [MeanSize(errors), errors.Count(error => error <= 0)];
}
