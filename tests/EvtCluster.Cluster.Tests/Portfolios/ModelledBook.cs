using EvtCluster.Extremes;
using EvtCluster.Extremes.Adversaries;
using EvtCluster.Extremes.Backtesting;
using EvtCluster.Extremes.Dependence;
using EvtCluster.Extremes.Forecasting;
using EvtCluster.Extremes.Margins;
using static EvtCluster.Cluster.Tests.SamplePrices;

namespace EvtCluster.Cluster.Tests;

/// <summary>All that a portfolio's figures depend on, as the test that changes it knows it.</summary>
/// <param name="First">The first row of the sample prices that the dataset has.</param>
/// <param name="End">The row after its last.</param>
internal sealed record ModelledBook(int First, int End)
{
    public static string[] Assets { get; } = ["IBM", "KO"];

    public double Ibm { get; init; } = 1e6;

    public double Ko { get; init; } = -5e5;

    public double Threshold { get; init; } = 0.9;

    public double Level { get; init; } = 0.99;

    /// <summary>Of the forecast ES, the VaR and the stress ES alike.</summary>
    public double Limit { get; init; } = 60_000;

    /// <summary>A row whose IBM price is a tenth too low.</summary>
    public int? Misprinted { get; init; }

    public object Limits => new
    {
        level = Level,
        forecastExpectedShortfall = Limit,
        valueAtRisk = Limit,
        stressExpectedShortfall = Limit,
    };

    public object Positions => new { IBM = Ibm, KO = Ko };

    public object Risk => new { thresholdQuantile = Threshold };

    public byte[] Rows(int from, int to) => Text(
    [
        "date,IBM,KO",
        .. Enumerable.Range(from, to - from)
            .Select(row => $"{Day(row)},{Number(PriceOf("IBM", row))},{Number(PriceOf("KO", row))}"),
    ]);

    /// <summary>The losses by hand, and the figures from the library alone.</summary>
    public FreshFigures Compute()
    {
        int[] rows = [.. Enumerable.Range(First + 1, End - First - 1)];
        var losses = new PositionLosses(Assets, Assets.Zip([Ibm, Ko], (asset, exposure) => new LossSeries(
            rows.Select(row => -exposure * ((PriceOf(asset, row) / PriceOf(asset, row - 1)) - 1)),
            rows.Select(row => DateOnly.Parse(Day(row), null)))));
        var risk = new RiskOptions { ThresholdQuantile = Threshold };
        return new FreshFigures(
            Forecast.Figures(losses.Total, [Extremes.Level.Of(Level)])[0].ExpectedShortfall!.Value,
            RiskAnalysis.Run(losses.Total, risk with { Levels = [Level] }).Rows[0].ValueAtRisk!.Value,
            new(() => StressTest.ClosedForms(JointFitter.Fit(losses, new()).Model, [new() { Level = Level }])[0].Value),
            new(() => Backtest.Run(losses.Total, new BacktestOptions { Level = Level, Risk = risk })));
    }

    private double PriceOf(string asset, int row) =>
        Price(asset, row) * (asset == "IBM" && row == Misprinted ? 0.9 : 1);
}

internal sealed record FreshFigures(
    double ForecastShortfall, double ValueAtRisk, Lazy<double?> StressShortfall, Lazy<BacktestResult> Backtest);
