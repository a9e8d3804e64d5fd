using EvtCluster.Extremes;
using EvtCluster.Extremes.Margins;
using EvtCluster.Extremes.Margins.Analysis;
using EvtCluster.Reports;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace EvtCluster.Experiments.OneSeries;

internal sealed class ArsenaultFigure1 : IExperiment
{
    private static readonly Level Level = Level.Of(0.99);
    private static readonly int[] Sizes = [20, 30, 40, 50, 60, 70, 80, 90, 99];
    private static readonly RiskOptions Options = new() { Method = FitMethod.Pwm, ThresholdQuantile = 0.9 };
    private static readonly (string Name, Ink Ink)[] Estimators =
        [("Extreme value", Ink.Red), ("Typical (eq. 14)", Ink.Blue), ("Empirical 1%", Ink.Green)];

    public string Name => "arsenault-figure-1";

    public string Title => "Arsenault, Fig. 1: the extremal upper semideviation from 20 to 99 observations";

    public int? Repetitions => 10_000;

    public Findings Run(ExperimentSetting setting)
    {
        var random = new SeededRandom(setting.Seed);
        List<IReadOnlyList<object?>> rows = [];
        List<Html> charts = [];
        foreach (var (name, draw, truth) in Laws())
        {
            var errors = Sizes.Select(size => Errors(draw, truth, size, random, setting)).ToArray();
            var chart = new Chart(name, "Observations", "Error").Rule("", 0);
            foreach (var (i, (estimator, ink)) in Estimators.Index())
            {
                chart.Band("", Sizes.Zip(
                    errors, (size, found) => ((double)size, found[i].LowerQuartile(), found[i].UpperQuartile())), ink);
                chart.Line(estimator, Sizes.Zip(errors, (size, found) => ((double)size, found[i].Mean())), ink);
            }

            charts.Add(chart.ToHtml());
            foreach (var at in (Index[])[0, ^1])
            {
                rows.Add([name, Sizes[at], truth, .. errors[at].Select(found => found.Mean())]);
            }
        }

        return new Findings(
            "Errors in the semideviation of the worst 1%: "
            + "their mean, and a band from the lower to the upper quartile. The tail is fitted "
            + "by weighted moments above the 0.9 quantile. "
            + "The paper's typical estimator sums the top tenth of the sample, so it aims at "
            + "another figure; the empirical one sums the top hundredth. True values are exact.",
            [new FindingsTable(
                "Mean error",
                ["Law", "Observations", "True", .. Estimators.Select(estimator => estimator.Name)],
                rows)],
            charts);
    }

    private static IEnumerable<(string Name, Func<SeededRandom, double> Draw, double Truth)> Laws()
    {
        static (string, Func<SeededRandom, double>, double) Exact(string name, ITailDistribution law) =>
            (name, law.Sample, Level.Tail * (law.ExpectedShortfall(Level) - law.Mean()));

        var quantile = KnownLaw.Student5.TailQuantile(Level.Tail);
        yield return Exact("Pareto(2)", new Gpd(1, 0.5, 0.5));
        yield return (
            KnownLaw.Student5.Name,
            KnownLaw.Student5.Draw,
            StudentT.PDF(0, 1, 5, quantile) * (5 + (quantile * quantile)) / 4);
        yield return Exact("Exponential(1)", new Gpd(0, 1, 0));
        yield return Exact("Gumbel", new Gev(0, 1, 0));
        yield return Exact("Uniform(0, 1)", new Gpd(0, 1, -1));
        yield return Exact("Beta(1, 2)", new Gpd(0, 0.5, -0.5));
    }

    private static List<double>[] Errors(
        Func<SeededRandom, double> draw, double truth, int size, SeededRandom random, ExperimentSetting setting)
    {
        List<double>[] errors = [[], [], []];
        for (var run = 0; run < setting.Repetitions; run++)
        {
            setting.Cancellation.ThrowIfCancellationRequested();
            var sample = new LossSeries(Enumerable.Range(0, size).Select(_ => draw(random)));
            var found = new Semideviations(sample.Losses, new FittedPeaks(sample, Options, setting.Cancellation));
            errors[0].AddRange(found.Extremal(Level, []) is { } extremal ? [extremal - truth] : []);
            errors[1].Add(found.FromThreshold - truth);
            errors[2].Add(found.Empirical(Level) - truth);
        }

        return errors;
    }
}
