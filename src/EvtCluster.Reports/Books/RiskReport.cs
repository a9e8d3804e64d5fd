using EvtCluster.Extremes;
using static EvtCluster.Reports.Figures;

namespace EvtCluster.Reports.Books;

/// <summary>The self-contained report, for a reader who knows VaR and nothing of extreme value theory.</summary>
public static class RiskReport
{
    public static string Render(Dossier dossier) => Page.Document($"Tail risk of {dossier.Title}", Html.Join(
        Page.Note(Subtitle(dossier)),
        BookSection.Tiles(dossier),
        Page.Paragraph(Summary(dossier)),
        Warnings(dossier.Warnings),
        Page.Section(
            "The book's loss, and how bad it is if the model is wrong",
            Page.Paragraph("Value at risk (VaR) is the loss that is exceeded rarely: at 99%, one time in a hundred. Expected shortfall (ES) is the "
                + "mean loss on those occasions. Both come from a tail fitted to the worst losses on record."),
            BookSection.Table(dossier.Risk, dossier.UnitName),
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

    public static string Subtitle(Dossier dossier)
    {
        var period = dossier.Losses.Total.Dates is [var first, .., var last] ? $" from {first:O} to {last:O}" : "";
        return $"{dossier.Exposures.Count} position(s), gross exposure {Plain(dossier.Exposures.Sum(Math.Abs))} and net {Plain(dossier.Exposures.Sum())}. "
            + $"{Plain(dossier.Losses.Total.Count)} observations{period}. "
            + (dossier.Unit is null ? "Loss units are the data's own times the exposures': for prices, the exposures' currency." : $"Amounts are in {dossier.Unit}.");
    }

    private static string Summary(Dossier dossier)
    {
        var row = dossier.Headline;
        var text = $"If the fitted model is right, the book's loss {BookSection.Horizon(dossier.Risk)} exceeds {Amount(row.ValueAtRisk)} with probability "
            + $"{Percent(Level.Of(row.Level).Tail)}, and then averages {Amount(row.ExpectedShortfall, "without bound")}.";
        if (dossier.Risk.Ball is { } ball)
        {
            text += row.RobustExpectedShortfall is null
                ? $" If it is wrong by δ = {Plain(ball.Delta)}, no finite bound on that average can be given."
                : $" If it is wrong by δ = {Plain(ball.Delta)}, that average can reach {Amount(row.RobustExpectedShortfall)}.";
        }

        return dossier.Calibration?.Renyi is { Delta: { } asked } advice && dossier.Risk.Ball is { Order: { } order } used && order == advice.Order
            ? $"{text} The book's own record asks for δ = {Plain(asked)}" + (asked > used.Delta
                ? $", which is more and puts the {Percent(advice.Level)} ES at up to {Amount(advice.Capital?.RobustExpectedShortfall)}."
                : ", which this covers.")
            : text;
    }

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
