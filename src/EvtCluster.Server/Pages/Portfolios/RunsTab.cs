using EvtCluster.Contracts;
using EvtCluster.Reports;
using EvtCluster.Reports.Books;
using EvtCluster.Server.Access;
using EvtCluster.Server.Views;

namespace EvtCluster.Server.Pages.Portfolios;

/// <summary>The history of a portfolio's scheduled runs.</summary>
internal static class RunsTab
{
    public static async Task<IResult> ShowAsync(
        string name, HttpContext context, IGrainFactory grains, Listings listings)
    {
        var portfolio = await grains.GetGrain<IPortfolioGrain>(name).GetAsync();
        var page = await listings.RunsAsync(context.Caller(), name, Parts.PagingOf(context, 250));
        var unit = PortfolioView.UnitLabel(portfolio.Snapshot.Unit);
        return PortfolioPages.Show(context, name, "/runs", page.Items.Count == 0
            ? Parts.Empty(
                "No scheduled run has finished yet. Add a schedule, or run one now.",
                Parts.LinkButton("/schedules", "Schedules"))
            : Html.Join(
                History(page.Items, portfolio.Headline.Level, unit),
                Figures.Table(
                    ["Started", "Data to", "Level", "VaR", "ES", "ES change", "Worst-case ES", "Stress ES", "Backtest: model, worst case",
                        "Alerts", "Sweep"],
                    page.Items.Select(Row),
                    $"Runs, in {unit}"),
                Page.Note("Stress ES is the max-stable adversary's at the largest δ of the run's sweep."),
                Parts.More(context, page)));
    }

    private static Html History(IEnumerable<PortfolioRun> runs, double level, string unit)
    {
        var byDay = runs.Where(run => run.Headline?.Level == level)
            .DistinctBy(run => run.Snapshot!.Data.LastDate ?? DateOnly.FromDateTime(run.StartedAt.UtcDateTime))
            .Select(run =>
                (
                    Day: (run.Snapshot!.Data.LastDate ?? DateOnly.FromDateTime(run.StartedAt.UtcDateTime)).DayNumber,
                    Figures: run.Headline!))
            .OrderBy(run => run.Day).ToArray();
        return Html.If(byDay.Length > 1,
            new Chart(
                $"{Figures.Percent(level)} figures by run", "Last day of the data", unit) { DateX = true, Wide = true }
            .Line("VaR", Of(figures => figures.ValueAtRisk), Ink.Grey, dotted: true)
            .Line("ES", Of(figures => figures.ExpectedShortfall), Ink.Blue, dotted: true)
            .Line("Worst-case ES", Of(figures => figures.RobustExpectedShortfall), Ink.Red, dotted: true)
            .ToHtml());

        IEnumerable<(double, double)> Of(Func<Headline, double?> figure) =>
            byDay.Select(run => ((double)run.Day, figure(run.Figures) ?? double.NaN));
    }

    private static Html[] Row(PortfolioRun run) =>
    [
        Parts.Time(run.StartedAt),
        Html.Of($"{run.Snapshot?.Data.LastDate:O}"),
        Html.Text(run.Headline is null ? "–" : Figures.Percent(run.Headline.Level)),
        .. new[]
        {
            run.Headline?.ValueAtRisk,
            run.Headline?.ExpectedShortfall,
            run.Change?.ExpectedShortfall,
            run.Headline?.RobustExpectedShortfall,
            run.Headline?.StressExpectedShortfall,
        }.Select(figure => Html.Text(Figures.Amount(figure, "–"))),
        Parts.Lights(run),
        Html.Of(
            $"""<span title="{string.Join(' ', run.Alerts.Select(alert => alert.Message))}">{Parts.Badges(run.Alerts)}</span>"""),
        run.Sweep is null ? Parts.Dash : Parts.Link($"/jobs/{run.Sweep}", run.Sweep[..8]),
    ];
}
