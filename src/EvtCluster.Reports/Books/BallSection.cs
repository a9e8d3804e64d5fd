using EvtCluster.Extremes.Backtesting;
using EvtCluster.Extremes.Margins;
using EvtCluster.Extremes.Robustness;
using static EvtCluster.Reports.Figures;

namespace EvtCluster.Reports.Books;

/// <summary>The book's worst-case ES against the radius of the Rényi ball.</summary>
public static class BallSection
{
    private const int MostCharts = 4;
    private static readonly Ink[] OrderInks = [Ink.Red, Ink.Purple, Ink.Green, Ink.Gold, Ink.Grey];

    public static Html Explanation(RiskResult risk) => Page.Paragraph(
        "An interval is the doubt that comes from having few data, if the model has the right form. "
        + "A worst case drops that trust. "
        + risk.Ball switch
        {
            null => "None was asked for in this table.",
            { Order: { } order, Delta: var delta } =>
                $"It is the largest figure of any model that differs from the fitted one by at most δ = "
                + $"{Plain(delta)}, measured by the "
                + $"Rényi divergence of order {Plain(order)}. "
                + "This δ has no unit: it limits how far the odds of each loss may be reweighted"
                + (order == 2
                    ? $", here by about {Percent(Math.Sqrt(Math.Exp(delta) - 1), 0)} in root mean square."
                    : ".")
                + " A lower order allows a heavier tail.",
            { Delta: var delta } =>
                "It is the largest figure of any model whose losses differ from the fitted one's by at most δ = "
                    + $"{Plain(delta)} on average.",
        });

    public static Html Charts(IReadOnlyList<RenyiCell> cells, string unit) =>
        Page.Grid(
            cells.GroupBy(cell => cell.Level).Take(MostCharts).Select(level => Curves([.. level], unit, advice: null)));

    /// <summary>The chart at the level nearest the view's own, if there are any cells.</summary>
    public static IEnumerable<Html> ChartsAt(PortfolioView view) => view.RenyiCells.GroupBy(cell => cell.Level)
        .OrderBy(level => Math.Abs(level.Key - view.Level))
        .Take(1)
        .Select(level => Curves([.. level], view.UnitName, view.Calibration?.Renyi));

    private static Html Curves(RenyiCell[] cells, string unit, RenyiAdvice? advice)
    {
        var chart = new Chart(
            $"Worst-case {Percent(cells[0].Level)} ES against δ", "Rényi radius δ (no unit)", $"ES, {unit}")
        {
            Note = cells.Any(cell => cell.Value is null) ? "Where a curve stops, the worst case is unbounded." : null,
        };
        foreach (var (order, ink) in cells.GroupBy(cell => cell.Order).Zip(OrderInks))
        {
            chart.Line($"Order {Plain(order.Key)}",
                order.OrderBy(cell => cell.Delta).Select(cell => (cell.Delta, cell.Value ?? double.NaN)),
                ink,
                dotted: true);
        }

        chart.Rule("Fitted model", cells[0].Nominal ?? double.NaN, Ink.Blue);
        return (advice is { Delta: { } delta } && advice.Level == cells[0].Level
            ? chart.Marker($"Recommended δ {Plain(delta)} (order {Plain(advice.Order)})", delta)
            : chart).ToHtml();
    }
}
