using EvtCluster.Contracts;
using EvtCluster.Reports;
using EvtCluster.Reports.Books;
using EvtCluster.Server.Access;
using EvtCluster.Server.Views;

namespace EvtCluster.Server.Pages.Portfolios;

/// <summary>The history of a portfolio's scheduled runs.</summary>
internal static class RunsTab
{
    public const string Path = "/runs";

    public static void Map(IEndpointRouteBuilder pages) =>
        pages.MapGet("/portfolios/{name}" + Path, ShowAsync).Guarded(Role.Viewer, Subject.Portfolio);

    private static async Task<IResult> ShowAsync(
        string name, HttpContext context, IGrainFactory grains, Listings listings)
    {
        var portfolio = await grains.GetGrain<IPortfolioGrain>(name).GetAsync();
        var page = await listings.RunsAsync(context.Caller(), name, Parts.PagingOf(context, 250));
        var none = Parts.Empty(
            "No scheduled run has finished yet. Add a schedule, or run one now.",
            Parts.LinkButton("/schedules", "Schedules"));
        return PortfolioPages.Show(context, name, Path, page.Items.Count == 0
            ? none
            : Html.Join(
                Chart(page.Items, portfolio), PortfolioTables.Runs(page.Items).ToHtml(), Parts.More(context, page)));
    }

    /// <summary>
    /// The last run of each day, among those with the level, unit and horizon that the portfolio has now.
    /// </summary>
    private static Html Chart(IEnumerable<PortfolioRun> runs, Portfolio portfolio)
    {
        var (own, unit) = (portfolio.Headline, portfolio.Snapshot.Unit);
        var byDay = runs.Where(run => run.Headline?.Level == own.Level && run.Snapshot?.Unit == unit)
            .DistinctBy(DayOf).OrderBy(DayOf).ToArray();
        if (byDay.Length < 2)
        {
            return Html.Empty;
        }

        var (title, axis) = ($"{Figures.Percent(own.Level)} figures by run", PortfolioView.UnitLabel(unit));
        return new Chart(title, "Last day of the data", axis) { DateX = true, Wide = true }
            .Line("Forecast VaR", Of(run => run.Forecast?.Row.ValueAtRisk), Ink.Grey, dotted: true)
            .Line("Forecast ES", Of(run => run.Forecast?.Row.ExpectedShortfall), Ink.Blue, dotted: true)
            .Line($"ES ({own.Horizon?.Words()})", Of(OwnShortfall), Ink.Green, dotted: true)
            .ToHtml();

        double? OwnShortfall(PortfolioRun run) =>
            (run.Headline!.Horizon ?? own.Horizon) == own.Horizon ? run.Headline.ExpectedShortfall : null;

        IEnumerable<(double, double)> Of(Func<PortfolioRun, double?> figure) =>
            byDay.Select(run => ((double)DayOf(run).DayNumber, figure(run) ?? double.NaN));
    }

    private static DateOnly DayOf(PortfolioRun run) =>
        run.Forecast?.AsOf ?? run.Snapshot?.Data.LastDate ?? DateOnly.FromDateTime(run.StartedAt.UtcDateTime);
}
