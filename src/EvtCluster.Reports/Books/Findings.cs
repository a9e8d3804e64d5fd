using EvtCluster.Extremes;
using static EvtCluster.Reports.Figures;

namespace EvtCluster.Reports.Books;

/// <summary>What a reader must take away, in a few sentences.</summary>
public static class Findings
{
    public static string Scope(Dossier dossier)
    {
        var (count, exposures) = (dossier.Exposures.Count, dossier.Exposures);
        var period = dossier.Losses.Total.Dates is [var first, .., var last] ? $" from {first:O} to {last:O}" : "";
        return $"{count} position{(count == 1 ? "" : "s")}, gross exposure {Plain(exposures.Sum(Math.Abs))} and net "
            + $"{Plain(exposures.Sum())}. {Plain(dossier.Losses.Total.Count)} observations{period}. "
            + (dossier.Unit is null
                ? "For prices and returns, loss units are the exposures' currency."
                : $"Amounts are in {dossier.Unit}.");
    }

    public static Html Of(Dossier dossier)
    {
        (string Lead, string? Text)[] findings =
        [
            ("If the model is right.", Nominal(dossier)),
            ("If it is wrong.", Robust(dossier)),
            ("Today.", Today(dossier)),
            ("Its record.", dossier.Backtest is null ? null : BacktestTable.Verdict(dossier.Backtest)),
            ("Under stress.", Stress(dossier)),
        ];
        var items = findings.Where(finding => finding.Text is not null).Select(
            finding => Html.Of($"<li><b>{finding.Lead}</b> {finding.Text}</li>"));
        return Html.Of($"""<ul class="findings">{items}</ul>""");
    }

    private static string Nominal(Dossier dossier) =>
        $"The book's loss {BookSection.Horizon(dossier, dossier.Risk)} exceeds {Amount(dossier.Headline.ValueAtRisk)} with probability "
        + $"{Percent(Level.Of(dossier.Headline.Level).Tail)}, and "
        + (dossier.Headline.ExpectedShortfall is { } shortfall
            ? $"then averages {Amount(shortfall)}."
            : "the tail is too heavy to have an average.");

    private static string? Robust(Dossier dossier)
    {
        if (dossier.Risk.Ball is not { } ball)
        {
            return null;
        }

        var text = $"Among models within δ = {Plain(ball.Delta)} of it, "
            + (dossier.Headline.RobustExpectedShortfall is { } worst
                ? $"that average can reach {Amount(worst)}."
                : "that average has no finite bound.");
        return dossier.Calibration?.Renyi is { Delta: { } asked } advice && advice.Order == ball.Order
            ? $"{text} The book's history asks for δ = {Plain(asked)}, " + (asked > ball.Delta
                ? $"which puts the {Percent(advice.Level)} ES at up to {Amount(advice.Capital?.RobustExpectedShortfall)}."
                : "which this covers.")
            : text;
    }

    private static string? Today(Dossier dossier) =>
        dossier.Conditional?.Rows.FirstOrDefault(row => row.Level == dossier.Headline.Level) is { ExpectedShortfall: not null } today
            ? $"At the volatility with which the data ends, the next {dossier.Period}'s VaR is {Amount(today.ValueAtRisk)} and its ES "
                + $"{Amount(today.ExpectedShortfall)}, {Rise(dossier.Headline.ExpectedShortfall, today.ExpectedShortfall)} on the "
                + "long-run figure."
            : null;

    private static string? Stress(Dossier dossier) => dossier.Featured is { } cell
        ? $"If every position had its worst {dossier.Period} of a {dossier.BlockName} at once, the {Percent(cell.Level)} ES of that "
            + $"loss would be {Amount(cell.Nominal)}. With model error worth {Plain(cell.Delta)}, "
            + $"its worst case is between {Amount(cell.Value)} and {Amount(cell.Ceiling)}."
        : null;
}
