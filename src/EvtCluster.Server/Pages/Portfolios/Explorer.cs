using EvtCluster.Extremes;
using EvtCluster.Extremes.Adversaries;
using EvtCluster.Extremes.Margins;
using EvtCluster.Extremes.Robustness;
using EvtCluster.Grains.Silos;
using EvtCluster.Reports;
using EvtCluster.Reports.Books;
using EvtCluster.Server.Views;
using static EvtCluster.Reports.Figures;

namespace EvtCluster.Server.Pages.Portfolios;

/// <summary>
/// Sliders for the level and δ. The book's figures are closed forms and the stress figures stored cells, so nothing is
/// trained.
/// </summary>
internal static class Explorer
{
    private const string Id = "explored";

    public static Html Of(string portfolio, PortfolioView view)
    {
        var (levels, radii, budgets) = Stops(view);
        var level = Array.IndexOf(levels, view.Level);
        var radius = Array.IndexOf(radii, view.Risk.Ball is { Order: not null } ball ? ball.Delta : 0.01);
        var budget = Math.Max(0, Array.IndexOf(budgets, view.Featured?.Delta ?? 0));
        return Html.Of($"""
            <form method="get" action="/portfolios/{portfolio}/explore" data-shows="{Id}"><div class="sliders">
            {Slider("level", "Level", [.. levels.Select(stop => Percent(stop))], level)}
            {Slider("radius", $"Rényi δ of order {Plain(OrderOf(view))}, for the book's loss", [.. radii.Select(Plain)], radius)}
            {(budgets.Length == 0 ? Html.Empty : Slider("budget", $"Adversary's δ in {view.UnitName}, for the stress loss", [.. budgets.Select(Plain)], budget))}
            </div></form>{Answer(view, level, radius, budget, CancellationToken.None)}
            """);
    }

    public static async Task<IResult> AnswerAsync(
        string name, int level, int radius, int? budget, PortfolioViews views, Computing computing)
    {
        var view = await views.OfPortfolioAsync(name);
        return Replies.Markup(
            await computing.QueryAsync(cancellation => Answer(view, level, radius, budget ?? 0, cancellation)));
    }

    private static double OrderOf(PortfolioView view) => view.Risk.Ball?.Order ?? RenyiBall.DefaultOrder;

    private static (double[] Levels, double[] Radii, double[] Budgets) Stops(PortfolioView view) =>
    (
        Sorted([0.95, 0.975, 0.99, 0.995, 0.999, view.Level, .. view.StressCells.Select(cell => cell.Level)]),
        Sorted(
            [0, 0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, view.Risk.Ball is { Order: not null } ball
                ? ball.Delta
                : 0]),
        Sorted(view.StressCells.Select(cell => cell.Delta))
    );

    private static double[] Sorted(IEnumerable<double> stops) => [.. stops.Distinct().Order()];

    private static Html Slider(string name, string label, string[] stops, int at) => Html.Of($"""
        <label>{label}<input type="range" name="{name}" min="0" max="{stops.Length - 1}" value="{at}" autocomplete="off"
        data-labels="{string.Join('|', stops)}" aria-valuetext="{stops[at]}"><output>{stops[at]}</output></label>
        """);

    // Each tile repeats its level and δ, so that it is right even if a newer sweep has moved the sliders' stops.
    private static Html Answer(
        PortfolioView view, int levelStop, int radiusStop, int budgetStop, CancellationToken cancellation)
    {
        var (levels, radii, budgets) = Stops(view);
        var (level, radius, budget) =
            (At(levels, levelStop), At(radii, radiusStop), budgets.Length == 0 ? 0 : At(budgets, budgetStop));
        var book = RiskAnalysis.Sweep(
            view.Losses.Total, view.Risk.Options, [level], [OrderOf(view)], [radius], cancellation)[0];
        var stresses = view.StressCells.Where(cell => cell.Level == level && cell.Delta == budget).ToArray();
        var tiles = Tiles(
        [
            BookTile("VaR", book.NominalValueAtRisk, book.ValueAtRisk),
            BookTile("ES", book.Nominal, book.Value),
            .. stresses.Select(cell => (
                $"{StressSection.Name(cell.Adversary)} {Percent(level)} stress ES",
                Amount(cell.Value),
                $"{Rise(cell.Nominal, cell.Value)} at δ {Plain(budget)}"
                    + (cell.Adversary == Adversary.Unconstrained ? "" : $"; at most {Amount(cell.Ceiling)}"))),
        ]);
        var missing = Html.If(budgets.Length > 0 && stresses.Length == 0,
            Page.Note("The sweep has no stress cells at this level. The Jobs tab can start one that does."));
        return Html.Of(
            $"""<div id="{Id}" role="status">{tiles}{missing}{Warnings(book.Warnings.Except(view.Warnings))}</div>""");

        (string, string, string) BookTile(string name, double? nominal, double? worst) =>
            ($"Worst-case {Percent(level)} {name}", Amount(worst, "unbounded"),
                $"{Rise(nominal, worst)} on {Amount(nominal)} at δ {Plain(radius)}");
    }

    private static double At(double[] stops, int index) =>
        index >= 0 && index < stops.Length
            ? stops[index]
            : throw new InputException("The sliders are from an older sweep. Reload the page.");
}
