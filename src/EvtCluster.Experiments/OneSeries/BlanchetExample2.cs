using EvtCluster.Extremes;
using EvtCluster.Extremes.Margins;
using EvtCluster.Extremes.Robustness;
using EvtCluster.Reports;

namespace EvtCluster.Experiments.OneSeries;

internal sealed class BlanchetExample2 : IExperiment
{
    private const int Observations = 100;
    private static readonly double[] Levels = [0.9, 0.95, 0.98, 0.99, 0.995, 0.998, 0.999];

    public string Name => "blanchet-example-2";

    public string Title => "Blanchet, Example 2: 100 Pareto losses, and the choice of block";

    public int? Repetitions => 200;

    public Findings Run(ExperimentSetting setting)
    {
        var (law, random) = (KnownLaw.Pareto3, new SeededRandom(setting.Seed));
        var truth = Levels.Select(level => law.TailQuantile(1 - level)).ToArray();
        var options = new RiskOptions
        {
            Model = TailModel.Gev,
            Block = BlockSize.Rows(5),
            PerObservation = true,
            Levels = Levels,
            Interval = IntervalMethod.None,
            Seed = setting.Seed,
        };
        RiskRow[] Rows(LossSeries sample, RiskOptions asked) =>
            RiskAnalysis.Run(sample, asked, setting.Cancellation).Rows;

        var (papers, estimated) =
            (options with { Order = 1.5, Delta = 0.8 }, options with { Order = 1.5, DeltaRule = DeltaRule.Auto });
        var samples = Enumerable.Range(0, setting.Repetitions).Select(_ => law.Sample(Observations, random)).ToArray();
        Coverage nominal = new(truth[^1]), fixedRadius = new(truth[^1]), ownRadius = new(truth[^1]);
        foreach (var sample in samples)
        {
            var row = Rows(sample, papers with { Levels = [Levels[^1]] })[0];
            nominal.Add(row.ValueAtRisk);
            fixedRadius.Add(row.RobustValueAtRisk);
            ownRadius.Add(Rows(sample, estimated with { Levels = [Levels[^1]] })[0].RobustValueAtRisk);
        }

        var (fives, tens) = (Rows(samples[0], papers), Rows(samples[0], options with { Block = BlockSize.Rows(10) }));
        var (printedFit, ball) = (LossLaw.Of(new Gev(1.88, 0.58, 0.11)), new RenyiBall(1.5, 0.8));
        var ofBlocks = Levels.Select(level => Level.Of(Math.Pow(level, 5))).ToArray();
        (string Name, double?[] Quantiles)[] curves =
        [
            ("Paper's fit", [.. ofBlocks.Select(printedFit.ValueAtRisk)]),
            ("Its worst case", [.. ofBlocks.Select(level => ball.ValueAtRisk(printedFit, level))]),
            ("Our blocks of 5", [.. fives.Select(row => row.ValueAtRisk)]),
            ("Their worst case", [.. fives.Select(row => row.RobustValueAtRisk)]),
            ("Our blocks of 10", [.. tens.Select(row => row.ValueAtRisk)]),
            ("True", [.. truth]),
        ];
        var chart =
            new Chart("Quantiles", "Exceeded once in so many observations", "Loss") { LogX = true, LogY = true };
        foreach (var (name, quantiles) in curves)
        {
            chart.Line(
                name,
                Levels.Select((level, i) => (1 / (1 - level), quantiles[i] ?? double.NaN)),
                name == "True" ? Ink.Black : null);
        }

        return new Findings(
            "Worst cases have order 1.5 and δ = 0.8. "
            + "The paper's sample is not published, so its printed fit is shown beside our first "
            + "sample's. Its blocks of 15 leave six maxima, which are too few to fit.",
            [
                new FindingsTable(
                    "Quantiles",
                    ["Level", .. curves.Select(curve => curve.Name)],
                    [.. Levels.Select((level, i) =>
                        (object?[])[Figures.Percent(level), .. curves.Select(curve => curve.Quantiles[i])])]),
                new FindingsTable("The 0.999 quantile over all samples", ["Estimate", "Covers, %", "Median ratio"],
                [
                    ["Nominal", nominal.Percent, nominal.MedianRatio],
                    ["Worst case, δ = 0.8", fixedRadius.Percent, fixedRadius.MedianRatio],
                    ["Worst case, δ from the sample", ownRadius.Percent, ownRadius.MedianRatio],
                ]),
            ],
            [chart.ToHtml()]);
    }
}
