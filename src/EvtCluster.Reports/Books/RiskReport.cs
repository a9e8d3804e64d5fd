using static EvtCluster.Reports.Figures;

namespace EvtCluster.Reports.Books;

/// <summary>The self-contained report, for a reader who knows VaR and nothing of extreme value theory.</summary>
public static class RiskReport
{
    private const int MostContributions = 30, MostPositions = 100;

    public static string Render(PortfolioView view) => Page.Document($"Tail risk of {view.Title}", Html.Join(
        Page.Note(Opening.Scope(view)),
        Opening.Of(view),
        Page.Note(
            "Value at risk (VaR) is the loss that is exceeded rarely: at 99%, one time in a hundred. "
            + "Expected shortfall (ES) is the mean loss on those occasions."),
        Page.SectionIfAny(
            "The forecast in detail", view.Forecast is { } made ? ForecastSection.Details(made) : default),
        Page.SectionIfAny(
            $"Stress loss: every {view.LongRun.ColumnName} has its worst day",
            StressSection.Of(view.NextBlock, view.LongRun),
            Warnings(view.StressWarnings)),
        Page.SectionIfAny("Which positions crash together", DependenceSection.Of(view.NextBlock, view.LongRun)),
        OwnModel(view),
        Page.SectionIfAny(
            "Where the other figures come from",
            Page.Grid(ContributionTables.All(view, MostContributions).Select(table => table.ToHtml()))),
        Page.SectionIfAny(
            "The positions",
            PositionTable.Of("As they were understood", view.Positions, view.Unit, MostPositions).ToHtml()),
        Page.Section("To reproduce these figures", Facts(view.Provenance))));

    private static Html OwnModel(PortfolioView view) => Page.Section(
        view.Own.Heading,
        OwnModelSection.Of(view.Own),
        BallSection.Explanation(view.Own.Risk),
        OwnModelSection.Charts(view.Own, view.Losses.Total),
        Html.If(view.Own.Backtest is not null, Page.Subheading("How this model did in the past")),
        OwnModelSection.Backtest(view.Own),
        Page.Folded("The fitted tail, and semideviation", OwnModelSection.Fit(view.Own, view.Losses.Total)));
}
