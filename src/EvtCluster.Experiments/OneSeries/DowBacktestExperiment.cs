using EvtCluster.Extremes;
using EvtCluster.Extremes.Backtesting;
using EvtCluster.Extremes.Margins;
using EvtCluster.Reports;
using EvtCluster.Tables;
using MathNet.Numerics.Statistics;

namespace EvtCluster.Experiments.OneSeries;

internal sealed class DowBacktestExperiment : IExperiment
{
    public string Name => "dow-backtest";

    public string Title => "Three models walked through the Dow, and calibrated radii on days that they never saw";

    public IReadOnlyList<string> Files => ["samples/dow30-prices.csv"];

    public Findings Run(ExperimentSetting setting)
    {
        var table = setting.ReadTable(setting.Files[0]);
        var book = Book.Of(
            table, ValueKind.Prices, table.Assets.ToDictionary(asset => asset, _ => 1.0 / table.Assets.Count), null);
        var pot = new BacktestOptions { Window = 1000, Risk = new() { ThresholdQuantile = 0.9, Seed = setting.Seed } };
        var garch = pot with { Risk = pot.Risk with { Model = TailModel.GarchPot } };
        BacktestOptions[] models = [pot with { Historical = true }, pot, garch];
        BacktestResult[] results =
            [.. models.Select(model => Backtest.Run(book.Losses.Total, model, setting.Cancellation))];
        return new Findings(
            "One-day 99% VaR on a window of 1,000 days, refitted every 50, with the threshold at the 0.9 quantile. "
            + "First the equally weighted book. Then each stock alone: "
            + "a Rényi δ of order 2 is calibrated on the first half of its "
            + "forecasts, and judged on the second.",
            [
                new("The equally weighted book",
                    [
                        "Model",
                        "Forecasts",
                        "Breaches",
                        "Kupiec p",
                        "Christoffersen p",
                        "ES test p",
                        "Traffic light",
                        "Quantile loss",
                    ],
                    [.. results.Select(Row)]),
                new("Each stock's later half",
                    [
                        "Model",
                        "Stocks with a δ",
                        "Days",
                        "Breaches, %",
                        "With δ, %",
                        "Green",
                        "Green with δ",
                        "Median rise in VaR, %",
                    ],
                    [Unseen(book.Losses, pot, setting.Cancellation), Unseen(book.Losses, garch, setting.Cancellation)]),
            ],
            [.. results.Select(result => BacktestCharts.Losses(result, wide: false))])
        {
            Warnings = book.Warnings,
        };
    }

    private static object?[] Row(BacktestResult result) =>
    [
        result.Options.ModelName, result.Forecasts, result.Breaches, result.Kupiec.PValue, result.Christoffersen.PValue,
        result.AcerbiSzekely?.PValue, OptionText.Name(result.TrafficLight), result.QuantileLoss,
    ];

    private static object?[] Unseen(PositionLosses stocks, BacktestOptions model, CancellationToken cancellation)
    {
        var window = model.Window!.Value;
        var split = (stocks.Total.Count + window) / 2;
        var calibration = new CalibrationOptions { Backtest = model, Adversaries = [] };
        BacktestResult[] later =
        [
            .. from stock in stocks.Series
               let delta = Calibration.Run(
                   new PositionLosses(["stock"], [stock.Slice(..split)]), calibration, cancellation).Renyi.Delta
               where delta is not null
               select Backtest.Run(
                   stock.Slice((split - window)..),
                   model with { Risk = model.Risk with { Delta = delta } },
                   cancellation),
        ];
        var days = later.Sum(result => result.Forecasts);
        var rises = later.Select(result => 100 * ((result.MeanValueAtRisk / result.Nominal!.MeanValueAtRisk) - 1));
        return
        [
            model.ModelName, later.Length, days,
            100.0 * later.Sum(result => result.Nominal!.Breaches) / days,
            100.0 * later.Sum(result => result.Breaches) / days,
            later.Count(result => result.Nominal!.TrafficLight == TrafficLight.Green),
            later.Count(result => result.TrafficLight == TrafficLight.Green),
            rises.Median(),
        ];
    }
}
