using EvtCluster.Extremes;
using EvtCluster.Extremes.Margins;
using EvtCluster.Extremes.Margins.Analysis;
using EvtCluster.Extremes.Margins.Intervals;

namespace EvtCluster.Experiments.OneSeries;

internal sealed class IntervalCoverage : IExperiment
{
    private const int Observations = 2000, SamplesPerBootstrap = 4;
    private static readonly Level[] Levels = [Level.Of(0.99), Level.Of(0.999)];

    public string Name => "interval-coverage";

    public string Title => "How often the 95% intervals cover, with 100 exceedances of the right law";

    public int? Repetitions => 2000;

    public Findings Run(ExperimentSetting setting) => new(
        $"Samples of {Observations} generalised Pareto losses with the default threshold. "
        + "The bootstrap has 199 resamples, and is run on "
        + $"one sample in {SamplesPerBootstrap}. A positive shape is a heavy tail.",
        [new FindingsTable(
            "Covers, %",
            ["Shape", "Level", "VaR, profile", "ES, profile", "VaR, delta", "VaR, bootstrap"],
            [.. ((double[])[-0.2, 0, 0.2, 0.5]).SelectMany(shape => Study(new Gpd(0, 1, shape), setting))])],
        []);

    private static IEnumerable<object?[]> Study(Gpd law, ExperimentSetting setting)
    {
        (IntervalMethod Method, Measure Measure, int Every)[] columns =
        [
            (IntervalMethod.Profile, Measure.ValueAtRisk, 1), (IntervalMethod.Profile, Measure.ExpectedShortfall, 1),
            (IntervalMethod.Delta, Measure.ValueAtRisk, 1),
            (IntervalMethod.Bootstrap, Measure.ValueAtRisk, SamplesPerBootstrap),
        ];
        var covered = Levels.Select(_ => columns.Select(_ => new List<double>()).ToArray()).ToArray();
        var random = new SeededRandom(setting.Seed, stream: BitConverter.DoubleToInt64Bits(law.Shape));
        for (var run = 0; run < setting.Repetitions; run++)
        {
            var options = new RiskOptions { Resamples = 199, Seed = unchecked(setting.Seed + run) };
            var tail = FittedTail.Of(
                new LossSeries(Enumerable.Range(0, Observations).Select(_ => law.Sample(random))),
                options,
                setting.Cancellation);
            foreach (var (column, (method, measure, _)) in columns.Index()
                .Where(column => run % column.Item.Every == 0))
            {
                var uncertainty = new Uncertainty(
                    tail, Levels, options with { Interval = method }, [], setting.Cancellation);
                foreach (var (row, level) in Levels.Index())
                {
                    var truth = FittedTail.Figure(LossLaw.Of(law), measure, level);
                    covered[row][column].Add(uncertainty.IntervalOf(measure, level)?.Contains(truth) == true ? 100 : 0);
                }
            }
        }

        return Levels.Select((level, row) =>
            (object?[])[$"{law.Shape}", $"{level}", .. covered[row].Select(hits => hits.Average())]);
    }
}
