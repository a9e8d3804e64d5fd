using EvtCluster.Extremes;
using EvtCluster.Extremes.Forecasting;
using static System.FormattableString;
using static EvtCluster.Reports.Figures;

namespace EvtCluster.Reports;

/// <summary>
/// A forecast on a page. The parts have no headings, so that a report and a portfolio can each place them.
/// </summary>
public static class ForecastSection
{
    private const int PositionsListed = 20;

    /// <summary>The headline figures, for <see cref="Figures.Tiles"/>; a caller may add its own.</summary>
    public static IEnumerable<(string Name, string Value, string Detail)> Tiles(ForecastResult result)
    {
        var (first, level) = (result.Rows[0], Percent(result.Rows[0].Level));
        var detail = $"{ForecastWords.Unit(result)}, {ForecastWords.Horizon(result)}";
        yield return ($"{level} VaR", Amount(first.ValueAtRisk), detail);
        yield return ($"{level} ES", Amount(first.ExpectedShortfall), detail);
        if (result.Stressed is { } stressed)
        {
            yield return (
                "Stressed ES",
                Amount(stressed.ExpectedShortfall),
                $"{ForecastWords.Unit(result)}, {ForecastWords.Stressed(stressed)}");
        }

        yield return result.Backtest is { } record
            ? ("Backtest",
                ForecastWords.Light(record),
                Invariant($"breached on {record.Breaches:N0} of {ForecastWords.Rows(record.Forecasts, result)}, ")
                    + Invariant($"{record.ExpectedBreaches:N1} due"))
            : ("Backtest", "none", "the model has no record on this book");
    }

    /// <summary>The warnings, the ladder and the past forecasts: what follows the tiles.</summary>
    /// <param name="limit">A limit on the first level's ES.</param>
    public static Html Lead(ForecastResult result, double? limit = null) => Html.Join(
        Warnings(result.Warnings),
        ForecastCharts.Ladder(result, limit),
        ForecastCharts.Record(result),
        Html.Join(ForecastTables.Asked(result).Select(table => table.ToHtml())));

    /// <summary>
    /// Every level's ladder, the worst rows and the contributions, with the fit and the tests folded away.
    /// </summary>
    public static Html Details(ForecastResult result) => Html.Join(
        ForecastTables.Ladder(result).ToHtml(),
        Page.Grid(ForecastTables.Details(result, PositionsListed).Select(table => table.ToHtml())),
        Page.Folded(
            "How the forecast is made and tested",
            Facts(ForecastWords.Evidence(result)),
            result.Backtest is { } record
                ? Table(BacktestTable.Header(withWorst: false), BacktestTable.Rows(record, worst: null))
                : Html.Empty));

    /// <summary>The whole forecast as one page.</summary>
    public static string Document(string source, ForecastResult result) => Page.Document(
        $"Forecast for {source}",
        Html.Join(
            Figures.Tiles(Tiles(result)),
            Lead(result),
            Page.Section("In detail", Details(result)),
            Page.Note($"EvtCluster {ProductVersion.Text}.")));
}
