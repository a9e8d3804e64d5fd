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
        + $"A worst case drops that trust. {Meaning(risk.Ball)}");

    public static Html Charts(IReadOnlyList<RenyiCell> cells, string unit) => Page.Grid(
        cells.GroupBy(cell => cell.Level).Take(MostCharts).Select(level => Curves([.. level], unit, "", advice: null)));

    /// <summary>The chart at the portfolio's own level, if it was swept.</summary>
    public static IEnumerable<Html> ChartsAt(OwnModelView own) => own.RenyiCells.GroupBy(cell => cell.Level)
        .OrderBy(level => Math.Abs(level.Key - own.Level))
        .Take(1)
        .Select(level => Curves([.. level], own.UnitName, $" ({own.HorizonWords})", own.Advice));

    private static string Meaning(BallUsed? ball)
    {
        if (ball is null)
        {
            return "None was asked for in this table.";
        }

        if (ball.Order is not { } order)
        {
            return "It is the largest figure of any model whose losses differ from the fitted one's by at most "
                + $"δ = {Plain(ball.Delta)} on average.";
        }

        var spread = Math.Sqrt(Math.Exp(ball.Delta) - 1);
        var size = order == 2 ? $", here by about {Percent(spread, 0)} in root mean square" : "";
        return $"It is the largest figure of any model that differs from the fitted one by at most δ = "
            + $"{Plain(ball.Delta)}, measured by the Rényi divergence of order {Plain(order)}. This δ has no unit: it "
            + $"limits how far the odds of each loss may be reweighted{size}. A lower order allows a heavier tail.";
    }

    private static Html Curves(RenyiCell[] cells, string unit, string horizon, RenyiAdvice? advice)
    {
        var title = $"Worst-case {Percent(cells[0].Level)} ES{horizon} against δ";
        var chart = new Chart(title, "Rényi radius δ (no unit)", $"ES, {unit}")
        {
            Note = cells.Any(cell => cell.Value is null) ? "Where a curve stops, the worst case is unbounded." : null,
        };
        foreach (var (order, ink) in cells.GroupBy(cell => cell.Order).Zip(OrderInks))
        {
            var points = order.OrderBy(cell => cell.Delta).Select(cell => (cell.Delta, cell.Value ?? double.NaN));
            chart.Line($"Order {Plain(order.Key)}", points, ink, dotted: true);
        }

        chart.Rule("Fitted model", cells[0].Nominal ?? double.NaN, Ink.Blue);
        if (advice is { Delta: { } delta } && advice.Level == cells[0].Level)
        {
            chart.Marker($"Recommended δ {Plain(delta)} (order {Plain(advice.Order)})", delta);
        }

        return chart.ToHtml();
    }
}
