using static EvtCluster.Reports.Figures;

namespace EvtCluster.Reports.Books;

/// <summary>The self-contained report, for a reader who knows VaR and nothing of extreme value theory.</summary>
public static class RiskReport
{
    public static string Render(PortfolioView view) => Page.Document($"Tail risk of {view.Title}", Html.Join(
        Page.Note(Findings.Scope(view)),
        BookSection.Tiles(view),
        Findings.Of(view),
        Warnings(view.Warnings),
        Page.Section(
            "The book's loss, and how bad it is if the model is wrong",
            Page.Paragraph("Value at risk (VaR) is the loss that is exceeded rarely: at 99%, one time in a hundred. "
                + "Expected shortfall (ES) is the mean loss on those occasions. "
                + "Both come from a tail fitted to the worst losses on record."),
            BookSection.Table(view, view.Risk),
            BallSection.Explanation(view.Risk),
            Page.Grid([TailCharts.Fit(view.Losses.Total, view.Risk), .. BallSection.ChartsAt(view)]),
            AdviceSection.OfBall(view.Calibration),
            BookSection.Conditional(view)),
        Stress(view),
        Page.Section("Where the risk comes from", ContributionSection.Of(view)),
        Dependence(view),
        view.Backtest is null
            ? Html.Empty
            : Page.Section("How the model did in the past", BacktestCharts.Section(view.Backtest)),
        Page.Section("The fitted tail", BookSection.Fit(view)),
        Page.Section("To reproduce these figures", Facts(view.Provenance))));

    private static Html Stress(PortfolioView view) => view.StressCells.Count == 0 ? Html.Empty : Page.Section(
        "Stress loss: every position has its worst day",
        StressSection.Explanation(view),
        StressSection.Charts(view.StressCells, view.UnitName, view.Joint, view.Calibration),
        AdviceSection.OfAdversaries(view.Calibration, view.UnitName),
        StressSection.Table(view.StressCells, view.UnitName));

    private static Html Dependence(PortfolioView view) => view.Joint?.Model is { Dimension: > 1 }
        ? Page.Section("Which positions crash together", DependenceSection.Of(view))
        : Html.Empty;
}
