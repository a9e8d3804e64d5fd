using EvtCluster.Extremes;
using EvtCluster.Extremes.Adversaries;
using EvtCluster.Extremes.Margins;
using EvtCluster.Extremes.Robustness;
using EvtCluster.Grains.Silos;
using EvtCluster.Reports;
using EvtCluster.Reports.Books;
using EvtCluster.Server.Access;
using static EvtCluster.Reports.Figures;

namespace EvtCluster.Server.Pages.Portfolios;

/// <summary>
/// Sliders for the level and δ. The book's figures are closed forms and the stress figures stored cells, so nothing is
/// trained.
/// </summary>
internal sealed class Explorer
{
    private const string Id = "explored", Path = "/explore";
    private const double UsualRadius = 0.01;

    private readonly PortfolioView view;
    private readonly StressView stress;
    private readonly double order, ownRadius;
    private readonly double[] levels, radii, budgets;

    private Explorer(PortfolioView view)
    {
        this.view = view;
        stress = view.LongRun.Cells.Count > 0 ? view.LongRun : view.NextBlock;
        (order, ownRadius) = view.Own.Risk.Ball is { Order: { } own } ball
            ? (own, ball.Delta)
            : (RenyiBall.DefaultOrder, UsualRadius);
        levels = Sorted([0.95, 0.975, 0.99, 0.995, 0.999, view.Own.Level, .. stress.Cells.Select(cell => cell.Level)]);
        radii = Sorted([0, 0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, ownRadius]);
        budgets = Sorted(stress.Cells.Select(cell => cell.Delta));
    }

    public static void Map(IEndpointRouteBuilder pages) =>
        pages.MapGet("/portfolios/{name}" + Path, AnswerAsync).Guarded(Role.Viewer, Subject.Portfolio);

    public static Task<Html> OfAsync(HttpContext context, string portfolio, PortfolioView view) =>
        new Explorer(view).SlidersAsync(context, portfolio);

    private static async Task<IResult> AnswerAsync(string name, int level, int radius, int? budget, HttpContext context)
    {
        var explorer = new Explorer(await context.ViewAsync(name));
        return Replies.Markup(await explorer.TilesAsync(context, level, radius, budget ?? 0));
    }

    private static double[] Sorted(IEnumerable<double> stops) => [.. stops.Distinct().Order()];

    private static double At(double[] stops, int index) => index >= 0 && index < stops.Length
        ? stops[index]
        : throw new InputException("The sliders are from an older sweep. Reload the page.");

    private static Html Slider(string name, string label, string[] stops, int at) =>
        stops is [] ? default : Html.Of($"""
        <label>{label}<input type="range" name="{name}" min="0" max="{stops.Length - 1}" value="{at}" autocomplete="off"
        data-labels="{string.Join('|', stops)}" aria-valuetext="{stops[at]}"><output>{stops[at]}</output></label>
        """);

    private async Task<Html> SlidersAsync(HttpContext context, string portfolio)
    {
        var (level, radius) = (Array.IndexOf(levels, view.Own.Level), Array.IndexOf(radii, ownRadius));
        var budget = Math.Max(0, Array.IndexOf(budgets, stress.Featured?.Delta ?? 0));
        var tiles = await PortfolioPages.OrReasonAsync(() => TilesAsync(context, level, radius, budget));
        return Html.Of($"""
            <form method="get" action="{PortfolioPages.PathOf(portfolio, Path)}" data-shows="{Id}"><div class="sliders">
            {Forms.Hidden(PortfolioPages.DayField, $"{context.AsOf():O}")}
            {Slider("level", "Level", Array.ConvertAll(levels, Percent), level)}
            {Slider("radius", $"Rényi δ of order {Plain(order)}", Array.ConvertAll(radii, Plain), radius)}
            {Slider("budget", $"Adversary's δ, in {view.UnitName}", Array.ConvertAll(budgets, Plain), budget)}
            </div></form>{tiles}
            """);
    }

    // Each tile repeats its level and δ, so that it is right even if a newer sweep has moved the sliders' stops.
    private async Task<Html> TilesAsync(HttpContext context, int levelStop, int radiusStop, int budgetStop)
    {
        var (level, radius) = (At(levels, levelStop), At(radii, radiusStop));
        var budget = budgets is [] ? 0 : At(budgets, budgetStop);
        var book = await context.RequestServices.GetRequiredService<Computing>().QueryAsync(
            context.Asker(),
            stop => RiskAnalysis.Sweep(view.Losses.Total, view.Own.Risk.Options, [level], [order], [radius], stop)[0]);
        var cells = stress.Cells.Where(cell => cell.Level == level && cell.Delta == budget).ToArray();
        var tiles = Tiles(
        [
            BookTile("VaR", book.NominalValueAtRisk, book.ValueAtRisk),
            BookTile("ES", book.Nominal, book.Value),
            .. cells.Select(StressTile),
        ]);
        var missing = Html.If(
            budgets.Length > 0 && cells.Length == 0,
            Page.Note("The sweep has no stress cells at this level. The Jobs tab can start one that does."));
        var warnings = Warnings(book.Warnings.Except(view.Own.Risk.Warnings));
        return Html.Of($"""<div id="{Id}" role="status">{tiles}{missing}{warnings}</div>""");

        (string, string, string) BookTile(string name, double? nominal, double? worst) => (
            $"Worst-case {Percent(level)} {name}",
            Amount(worst, "unbounded"),
            $"{view.Own.HorizonWords}; {Rise(nominal, worst)} on {Amount(nominal)} at δ {Plain(radius)}");
    }

    private (string, string, string) StressTile(StressCell cell)
    {
        var ceiling = cell.Adversary == Adversary.Unconstrained ? "" : $"; at most {Amount(cell.Ceiling)}";
        return (
            $"{StressSection.Name(cell.Adversary)} {Percent(cell.Level)} stress ES",
            Amount(cell.Value),
            $"{stress.Horizon}; {Rise(cell.Nominal, cell.Value)} at δ {Plain(cell.Delta)}{ceiling}");
    }
}
