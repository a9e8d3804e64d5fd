using EvtCluster.Extremes.Forecasting;
using static EvtCluster.Reports.Figures;

namespace EvtCluster.Reports;

/// <summary>A forecast's two pictures.</summary>
public static class ForecastCharts
{
    /// <summary>The first level's rungs as bars on one scale.</summary>
    /// <param name="limit">A limit on that level's ES, drawn below them.</param>
    public static Html Ladder(ForecastResult result, double? limit = null)
    {
        var first = result.Rows[0];
        static Bar Rung(string name, double? figure, Ink ink, string missing = "∞") =>
            new(name, 0, figure ?? double.NaN, Amount(figure, missing), ink);
        List<Bar> bars =
        [
            Rung("VaR", first.ValueAtRisk, Ink.Grey),
            Rung("ES", first.ExpectedShortfall, Ink.Blue),
            Rung($"ES if the tail is wrong ({ForecastWords.Ball(result)})", first.RobustExpectedShortfall, Ink.Purple),
        ];

        // One series has no diversification to lose.
        if (result.Contributions.Count > 1)
        {
            bars.Add(Rung(
                $"ES if diversification fails {ForecastWords.Dependence(result)}",
                first.WorstDependenceShortfall,
                Ink.Gold,
                first.DependenceDelta is null ? "–" : "∞"));
            bars.Add(Rung("ES if it fails altogether", first.UndiversifiedShortfall, Ink.Red));
        }

        if (limit is not null)
        {
            bars.Add(Rung("Limit on the ES", limit, Ink.Black));
        }

        return BarChart.Of(
            $"{Percent(first.Level)} loss over {ForecastWords.Horizon(result)}, in {ForecastWords.Unit(result)}",
            bars);
    }

    /// <summary>
    /// The past forecasts against the losses that followed; nothing where the result does not hold them.
    /// </summary>
    public static Html Record(ForecastResult result, bool wide = true) => result.Backtest is { Days: { } days } record
        ? BacktestCharts.Losses(
            days,
            $"Past {Percent(record.Level)} VaR forecasts for these positions, against the losses that followed",
            result.Observations - record.Forecasts + 1,
            result.Unit,
            wide)
        : Html.Empty;
}
