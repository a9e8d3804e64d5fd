using EvtCluster.Extremes.Margins;
using static EvtCluster.Reports.Figures;

namespace EvtCluster.Reports.Books;

/// <summary>The VaR and ES of the book's own loss, in which gains offset losses.</summary>
public static class BookSection
{
    public static string Horizon(PortfolioView view, RiskResult risk) => risk.Options switch
    {
        { Model: TailModel.GarchPot } => $"in the next {view.Period}",
        { Model: TailModel.Gev, PerObservation: false } => $"in the worst {view.Period} of a block",
        _ => view.Period == "day" ? "in one day" : "in one period (a row of the data)",
    };

    public static Html Tiles(PortfolioView view)
    {
        var (row, unit) = (view.Headline, view.Unit is null ? "" : $", {view.Unit}");
        var level = Percent(Math.Round(row.Level, 8));
        List<(string, string, string)> tiles = [];
        Pair("VaR", row.ValueAtRisk, row.ValueAtRiskInterval, row.RobustValueAtRisk);
        Pair("ES", row.ExpectedShortfall, row.ExpectedShortfallInterval, row.RobustExpectedShortfall);
        return Figures.Tiles(tiles);

        void Pair(string name, double? nominal, double?[]? interval, double? worst)
        {
            var detail = interval is null
                ? "fitted model"
                : $"{Percent(view.Risk.Options.Confidence)} interval {Range(interval)}";
            tiles.Add(($"{level} {name}{unit}", Amount(nominal), detail));
            if (view.Risk.Ball is { } ball)
            {
                tiles.Add(($"Worst-case {level} {name}{unit}", Amount(worst, "unbounded"),
                    $"{Rise(nominal, worst)} if wrong by δ = {Plain(ball.Delta)}"));
            }
        }
    }

    public static Html Table(PortfolioView view, RiskResult risk)
    {
        var table = RiskSummary.Risk(risk);
        return Figures.Table(table.Header, table.Rows, $"Loss {Horizon(view, risk)}, in {view.UnitName}");
    }

    public static Html Conditional(PortfolioView view) => view.Conditional is { Volatility: { } volatility } today
        ? Html.Join(
            Html.Of($"<h3>At today's volatility</h3>"),
            Page.Paragraph("The figures above are long-run ones, over calm and stormy times alike. "
                + $"A GARCH filter puts the next {view.Period}'s volatility at {Amount(volatility.NextVolatility)}, "
                + $"against {Amount(volatility.Parameters.LongRunVolatility)} in the long run, which gives these."),
            Table(view, today),
            Warnings(today.Warnings.Except(view.Warnings)))
        : Html.Empty;

    public static Html Fit(PortfolioView view) => Html.Join(
        Facts(RiskSummary.Facts(view.Risk)),
        Html.Join(RiskSummary.Tables(view.Risk)
            .Where(table => table.Title != RiskSummary.Risk(view.Risk).Title)
            .Select(table => Figures.Table(table.Header, table.Rows, table.Title))),
        TailCharts.Diagnostics(view.Losses.Total, view.Risk));

    private static string Range(double?[] interval) => $"{Amount(interval[0], "-∞")} to {Amount(interval[1])}";
}
