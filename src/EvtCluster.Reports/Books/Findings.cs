using EvtCluster.Extremes;
using static EvtCluster.Reports.Figures;

namespace EvtCluster.Reports.Books;

/// <summary>What a reader must take away, in a few sentences.</summary>
public static class Findings
{
    public static string Scope(PortfolioView view)
    {
        var (count, exposures) = (view.Exposures.Count, view.Exposures);
        var period = view.Losses.Total.Dates is [var first, .., var last] ? $" from {first:O} to {last:O}" : "";
        return $"{count} position{(count == 1 ? "" : "s")}, gross exposure {Plain(exposures.Sum(Math.Abs))} and net "
            + $"{Plain(exposures.Sum())}. {Plain(view.Losses.Total.Count)} observations{period}. "
            + (view.Unit is null
                ? "For prices and returns, loss units are the exposures' currency."
                : $"Amounts are in {view.Unit}.");
    }

    public static Html Of(PortfolioView view)
    {
        (string Lead, string? Text)[] findings =
        [
            ("If the model is right.", Nominal(view)),
            ("If it is wrong.", Robust(view)),
            ("Today.", Today(view)),
            ("Its record.", view.Backtest is null ? null : BacktestTable.Verdict(view.Backtest)),
            ("Under stress.", Stress(view)),
        ];
        var items = findings.Where(finding => finding.Text is not null).Select(
            finding => Html.Of($"<li><b>{finding.Lead}</b> {finding.Text}</li>"));
        return Html.Of($"""<ul class="findings">{items}</ul>""");
    }

    private static string Nominal(PortfolioView view) =>
        $"The book's loss {BookSection.Horizon(view, view.Risk)} exceeds "
        + $"{Amount(view.Headline.ValueAtRisk)} with probability "
        + $"{Percent(Level.Of(view.Headline.Level).Tail)}, and "
        + (view.Headline.ExpectedShortfall is { } shortfall
            ? $"then averages {Amount(shortfall)}."
            : "the tail is too heavy to have an average.");

    private static string? Robust(PortfolioView view)
    {
        if (view.Risk.Ball is not { } ball)
        {
            return null;
        }

        var text = $"Among models within δ = {Plain(ball.Delta)} of it, "
            + (view.Headline.RobustExpectedShortfall is { } worst
                ? $"that average can reach {Amount(worst)}."
                : "that average has no finite bound.");
        return view.Calibration?.Renyi is { Delta: { } asked } advice && advice.Order == ball.Order
            ? $"{text} The book's history asks for δ = {Plain(asked)}, " + (asked > ball.Delta
                ? $"which puts the {Percent(advice.Level)} ES at up to "
                    + $"{Amount(advice.Capital?.RobustExpectedShortfall)}."
                : "which this covers.")
            : text;
    }

    private static string? Today(PortfolioView view) =>
        view.Conditional?.Rows.FirstOrDefault(
            row => row.Level == view.Headline.Level) is { ExpectedShortfall: not null } today
            ? $"At the volatility with which the data ends, the next {view.Period}'s VaR is "
                + $"{Amount(today.ValueAtRisk)} and its ES "
                + $"{Amount(today.ExpectedShortfall)}, "
                + $"{Rise(view.Headline.ExpectedShortfall, today.ExpectedShortfall)} on the "
                + "long-run figure."
            : null;

    private static string? Stress(PortfolioView view) => view.Featured is { } cell
        ? $"If every position had its worst {view.Period} of a {view.BlockName} at once, the "
            + $"{Percent(cell.Level)} ES of that "
            + $"loss would be {Amount(cell.Nominal)}. With model error worth {Plain(cell.Delta)}, "
            + $"its worst case is between {Amount(cell.Value)} and {Amount(cell.Ceiling)}."
        : null;
}
