using static EvtCluster.Reports.Figures;

namespace EvtCluster.Reports.Books;

/// <summary>The self-contained report, for a reader who knows VaR and nothing of extreme value theory.</summary>
public static class RiskReport
{
    public static string Render(Dossier dossier) => Page.Document($"Tail risk of {dossier.Title}", Html.Join(
        Page.Note(Findings.Scope(dossier)),
        BookSection.Tiles(dossier),
        Findings.Of(dossier),
        Warnings(dossier.Warnings),
        Page.Section(
            "The book's loss, and how bad it is if the model is wrong",
            Page.Paragraph("Value at risk (VaR) is the loss that is exceeded rarely: at 99%, one time in a hundred. "
                + "Expected shortfall (ES) is the mean loss on those occasions. "
                + "Both come from a tail fitted to the worst losses on record."),
            BookSection.Table(dossier, dossier.Risk),
            BallSection.Explanation(dossier.Risk),
            Page.Grid([TailCharts.Fit(dossier.Losses.Total, dossier.Risk), .. BallSection.ChartsAt(dossier)]),
            AdviceSection.OfBall(dossier.Calibration),
            BookSection.Conditional(dossier)),
        Stress(dossier),
        Page.Section("Where the risk comes from", ContributionSection.Of(dossier)),
        Dependence(dossier),
        dossier.Backtest is null ? Html.Empty : Page.Section("How the model did in the past", BacktestCharts.Section(dossier.Backtest)),
        Page.Section("The fitted tail", BookSection.Fit(dossier)),
        Page.Section("To reproduce these figures", Facts(dossier.Provenance))));

    private static Html Stress(Dossier dossier) => dossier.StressCells.Count == 0 ? Html.Empty : Page.Section(
        "Stress loss: every position has its worst day",
        StressSection.Explanation(dossier),
        StressSection.Charts(dossier.StressCells, dossier.UnitName, dossier.Joint, dossier.Calibration),
        AdviceSection.OfAdversaries(dossier.Calibration, dossier.UnitName),
        StressSection.Table(dossier.StressCells, dossier.UnitName));

    private static Html Dependence(Dossier dossier) => dossier.Joint?.Model is { Dimension: > 1 }
        ? Page.Section("Which positions crash together", DependenceSection.Of(dossier))
        : Html.Empty;
}
