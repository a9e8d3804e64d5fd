using BenchmarkDotNet.Attributes;
using EvtCluster.Extremes;
using EvtCluster.Extremes.Backtesting;
using EvtCluster.Extremes.Margins;
using EvtCluster.Extremes.Volatility;

namespace EvtCluster.Benchmarks;

/// <summary>The volatility filter, and walking a model forward, on ten years of losses and on a hundred.</summary>
[MemoryDiagnoser]
public class BacktestBenchmarks
{
    private LossSeries series = new([]);

    [Params(2_500, 25_000)]
    public int Days { get; set; }

    [GlobalSetup]
    public void Simulate()
    {
        var (model, random, volatility) =
            (new Garch(0, 0.02, 0.04, 0.9, 0.08), new SeededRandom(SeededRandom.DefaultSeed), 1.0);
        series = new LossSeries(Enumerable.Range(0, Days).Select(_ =>
        {
            var loss = volatility * random.NextNormal();
            volatility = model.NextVolatility(volatility, loss);
            return loss;
        }));
    }

    [Benchmark]
    public GarchFit FitGjr() => GarchFitter.Fit(series.Losses, asymmetric: true);

    [Benchmark]
    public BacktestResult WalkPot() => Backtest.Run(series, new BacktestOptions());

    [Benchmark]
    public BacktestResult WalkGarchPotWithBall() =>
        Backtest.Run(series, new BacktestOptions { Risk = new() { Model = TailModel.GarchPot, Delta = 0.01 } });
}
