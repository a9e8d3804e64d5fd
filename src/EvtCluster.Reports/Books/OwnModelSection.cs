using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Extremes.Margins;
using static EvtCluster.Reports.Figures;

namespace EvtCluster.Reports.Books;

/// <summary>The VaR and ES of the book's netted loss under the portfolio's own tail model.</summary>
public static class OwnModelSection
{
    /// <summary>What the figures say, the table of them, and their warnings.</summary>
    public static Html Of(OwnModelView own) => Html.Join(
        Page.Paragraph(string.Join(' ', new[] { Nominal(own), Robust(own), Caution(own) }.OfType<string>())),
        Table(own).ToHtml(),
        Warnings(own.Risk.Warnings));

    public static FigureTable Table(OwnModelView own)
    {
        var risk = own.Risk;
        var interval = $"{Percent(risk.Options.Confidence)} interval";
        return new FigureTable(
            $"Loss in {own.HorizonWords}, in {own.UnitName}",
            ["Level", "Return period", "VaR", interval, "ES", interval, "Worst-case VaR", "Worst-case ES"],
            [.. risk.Rows.Select(Row)]).WithoutEmptyColumns();

        Entry[] Row(RiskRow row) =>
        [
            Entry.Level(Math.Round(row.Level, 8)),
            Entry.Plain(row.ReturnPeriod),
            Entry.Amount(row.ValueAtRisk, "∞"),
            RiskSummary.Range(row.ValueAtRiskBounds),
            Entry.Amount(row.ExpectedShortfall, "∞"),
            RiskSummary.Range(row.ExpectedShortfallBounds),
            risk.Ball is null ? Entry.None : Entry.Amount(row.RobustValueAtRisk, "∞"),
            WorstShortfall(risk, row),
        ];
    }

    /// <summary>The fitted tail against the data, and the worst case against δ.</summary>
    public static Html Charts(OwnModelView own, LossSeries losses) => Html.Join(
        Page.Grid([TailCharts.Fit(losses, own.Risk), .. BallSection.ChartsAt(own)]),
        AdviceSection.OfBall(own.Advice));

    /// <summary>The parameters, the semideviation and the diagnostics.</summary>
    public static Html Fit(OwnModelView own, LossSeries losses)
    {
        var tables = RiskSummary.Tables(own.Risk).Where(table => table.Title != RiskSummary.Risk(own.Risk).Title);
        return Html.Join(
            Facts(RiskSummary.Facts(own.Risk)),
            Html.Join(tables.Select(table => Html.Join(
                Figures.Table(table.Header, table.Rows, table.Title),
                table.Note is { } note ? Page.Note(note) : Html.Empty))),
            TailCharts.Diagnostics(losses, own.Risk));
    }

    /// <summary>Nothing without a backtest.</summary>
    public static Html Backtest(OwnModelView own)
    {
        if (own.Backtest is not { } backtest)
        {
            return Html.Empty;
        }

        var period = own.Risk.Period.Noun();
        var scope = own.Horizon.Kind == HorizonKind.WorstOfBlock
            ? $" It scores the loss of one {period}, so its amounts are not those of {own.HorizonWords}."
            : "";
        return Html.Join(
            Page.Note($"This is the record of the portfolio's own model, {backtest.Options.ModelName}.{scope}"),
            BacktestCharts.Section(backtest));
    }

    private static Entry WorstShortfall(RiskResult risk, RiskRow row) =>
        risk.Ball is null || risk.Warnings.Any(warning => warning.Code == "robust-shortfall-per-block")
            ? Entry.None
            : Entry.Amount(row.RobustExpectedShortfall, "∞");

    private static string Nominal(OwnModelView own)
    {
        var row = own.Headline;
        var beyond = row.ExpectedShortfall is { } shortfall
            ? $"then averages {Amount(shortfall)}"
            : "the tail is too heavy to have an average";
        return $"The book's loss ({own.HorizonWords}) exceeds {Money(row.ValueAtRisk, own.Risk.Unit)} with "
            + $"probability {Percent(Level.Of(row.Level).Tail)}, and {beyond}.";
    }

    private static string? Robust(OwnModelView own)
    {
        if (own.Risk.Ball is not { } ball || own.Headline.RobustExpectedShortfall is not { } worst)
        {
            return null;
        }

        var reach = $"Among models within δ = {Plain(ball.Delta)} of this one, that average can reach {Amount(worst)}.";
        if (own.Advice is not { Delta: { } asked } advice || advice.Order != ball.Order)
        {
            return reach;
        }

        var cover = asked > ball.Delta ? "more than that" : "which that covers";
        return $"{reach} The book's history asks for δ = {Plain(asked)}, {cover}.";
    }

    private static string? Caution(OwnModelView own) => own.Risk.Options.LossModel.IsConditional
        ? null
        : "These figures take calm and stormy times as alike, so they are no forecast.";
}
