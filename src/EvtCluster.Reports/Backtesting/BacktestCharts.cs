using EvtCluster.Extremes.Backtesting;

namespace EvtCluster.Reports;

/// <summary>A backtest on a page.</summary>
public static class BacktestCharts
{
    private const int MostMarks = 2000;

    /// <summary>The verdict, the chart, the tests and the warnings, without a heading.</summary>
    public static Html Section(BacktestResult result) => Html.Join(
        Page.Paragraph(BacktestTable.Verdict(result)),
        Losses(result),
        Figures.Table(BacktestTable.Header(result), BacktestTable.Rows(result)),
        Page.Note(
            $"{BacktestTable.Setting(result)} Amounts are in {result.Unit ?? RiskSummary.NoUnit}. "
            + "A p under 0.05 rejects the forecasts."),
        Figures.Warnings(result.Warnings));

    /// <summary>Each row's loss against the VaR forecast for it.</summary>
    public static Html Losses(BacktestResult result, bool wide = true) => Losses(
        result.Days,
        $"Losses against the {Figures.Percent(result.Options.Level)} VaR that the "
        + $"{result.Options.ModelName} model forecast",
        (result.Options.Window ?? 0) + 1,
        result.Unit,
        wide);

    /// <param name="firstNumber">The number of the first row forecast, which places undated rows.</param>
    public static Html Losses(BacktestDays days, string title, int firstNumber, string? unit, bool wide = true)
    {
        var losses = days.Losses;
        (double X, double Y) At(int day, double height) => (days.Dates?[day].DayNumber ?? (firstNumber + day), height);

        // A long record keeps the highest mark of each run of days, so that the page stays small and no peak is lost.
        IEnumerable<(double X, double Y)> Thinned(IEnumerable<(double X, double Y)> marks) =>
            marks.Chunk((marks.Count() / MostMarks) + 1).Select(run => run.MaxBy(mark => mark.Y));
        IEnumerable<(double X, double Y)> Curve(ForecastPath path) =>
            Thinned(path.ValueAtRisk.Select((bound, day) => At(day, bound)));
        IEnumerable<(double X, double Y)> LossesWith(int breaches) => Thinned(
            from day in Enumerable.Range(0, losses.Count)
            where losses[day] > 0 || breaches > 0
            where (losses[day] > days.Nominal.ValueAtRisk[day] ? 1 : 0)
                + (losses[day] > days.Robust?.ValueAtRisk[day] ? 1 : 0) == breaches
            select At(day, losses[day]));

        var highest = Math.Max(losses.Max(), days.Nominal.ValueAtRisk.Max());
        var chart = new Chart(title, days.Dates is null ? "Observation" : "Date", LossAxis(unit))
        {
            DateX = days.Dates is not null,
            Wide = wide,
            MaxY = highest > 0 ? 3 * highest : null,
            Note = "Each forecast uses only earlier losses. Gains are left out.",
        };
        chart.Points("Loss", LossesWith(0), Ink.Grey, size: 1.4).Line("VaR", Curve(days.Nominal), Ink.Blue, width: 1.4);
        if (days.Robust is null)
        {
            return chart.Points("Breach", LossesWith(1), Ink.Black, size: 3.2).ToHtml();
        }

        return chart.Line("Worst-case VaR", Curve(days.Robust), Ink.Red, width: 1.4)
            .Points("Breach of the VaR only", LossesWith(1), Ink.Gold, size: 3.2)
            .Points("Breach of both", LossesWith(2), Ink.Black, size: 3.2)
            .ToHtml();
    }

    internal static string LossAxis(string? unit) => unit is null ? "Loss" : $"Loss ({unit})";
}
