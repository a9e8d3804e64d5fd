using BenchmarkDotNet.Attributes;
using EvtCluster.Extremes;
using EvtCluster.Extremes.Margins;
using EvtCluster.Extremes.Robustness;

namespace EvtCluster.Benchmarks;

/// <summary>The analysis of one series, at the usual length and at ten times that.</summary>
[MemoryDiagnoser]
public class OneSeriesBenchmarks
{
    private static readonly Gpd Law = new(0, 1, 0.15);
    private LossSeries series = new([]);

    [Params(2_500, 25_000)]
    public int Days { get; set; }

    [GlobalSetup]
    public void Draw()
    {
        var random = new SeededRandom(SeededRandom.DefaultSeed);
        series = new LossSeries(Enumerable.Range(0, Days).Select(_ => Law.Sample(random)));
    }

    [Benchmark]
    public RiskResult Default() => RiskAnalysis.Run(series, new RiskOptions());

    [Benchmark]
    public RiskResult Bootstrap() => RiskAnalysis.Run(series, new RiskOptions { Interval = IntervalMethod.Bootstrap });

    [Benchmark]
    public RiskResult AutomaticThresholdAndBall() =>
        RiskAnalysis.Run(series, new RiskOptions { AutoThreshold = true, OrderRule = OrderRule.Auto });

    [Benchmark]
    public RenyiCell[] HundredRenyiCells() =>
        RiskAnalysis.Sweep(
            series,
            new RiskOptions(),
            [0.99, 0.999],
            [1.5, 2, 3, 5, 8],
            [.. Enumerable.Range(1, 10).Select(i => i / 100.0)]);
}
