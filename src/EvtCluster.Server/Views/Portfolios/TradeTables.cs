using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Extremes.Forecasting;
using EvtCluster.Grains.Portfolios;
using EvtCluster.Reports;
using EvtCluster.Reports.Books;
using static EvtCluster.Reports.Figures;

namespace EvtCluster.Server.Views;

/// <summary>A book's hedges and named scenarios, for the pages, the terminal and the workbook alike.</summary>
internal static class TradeTables
{
    private const int MostNamed = 3;

    /// <param name="action">What a page lets its reader do with a hedge.</param>
    /// <param name="most">The positions to list, those whose hedge helps most.</param>
    public static FigureTable Hedges(BookHedges book, Func<Hedge, Entry>? action = null, int most = int.MaxValue)
    {
        var best = book.Hedges.OrderBy(hedge => hedge.Change ?? double.PositiveInfinity).Take(most);
        return new FigureTable(
            $"Hedges of the {Percent(book.Level)} ES of the next {book.Period.Noun()}, which is "
                + Money(book.ExpectedShortfall, book.Unit),
            ["Position", "Marginal ES", "Hedge, times its size", "Variance removed", "ES after", "Change", "Action"],
            [.. best.Select(Row)])
        {
            Note = "The marginal ES is the slope for 100% more of the position. A hedge is the least-squares trade in "
                + "that position alone: -1 closes it, and -2 reverses it."
                + (book.Hedges.Length > most ? $" These are the {most} that help most; the workbook has all." : ""),
        }.WithoutEmptyColumns();

        Entry[] Row(Hedge hedge) =>
        [
            hedge.Name,
            Entry.Amount(hedge.MarginalShortfall),
            Entry.Change(hedge.Resize),
            Entry.Share(hedge.VarianceRemoved),
            Entry.Amount(hedge.ExpectedShortfall, "∞"),
            Entry.Change(hedge.Change, book.ExpectedShortfall),
            action?.Invoke(hedge) ?? Entry.None,
        ];
    }

    /// <param name="action">What a page lets its reader do with a scenario.</param>
    public static FigureTable Scenarios(ScenarioLosses book, Func<ScenarioLoss, Entry>? action = null)
    {
        return new FigureTable(
            $"Losses in named scenarios, in {PortfolioView.UnitLabel(book.Unit)}",
            ["Scenario", "Moves", "Loss", "Lost most", "Action"],
            [.. book.Scenarios.Select(Row)])
        {
            IsWords = true,
            HasCards = true,
        }.WithoutEmptyColumns();

        Entry[] Row(ScenarioLoss scenario) =>
        [
            scenario.Name,
            Moves(scenario.Scenario),
            Entry.Amount(scenario.Loss, "not computed"),
            Drivers(scenario),
            action?.Invoke(scenario) ?? Entry.None,
        ];
    }

    /// <summary>Each warning with the name of its scenario.</summary>
    public static IEnumerable<Warning> WarningsOf(ScenarioLosses book) =>
        from scenario in book.Scenarios
        from warning in scenario.Warnings
        select warning with { Message = $"'{scenario.Name}': {warning.Message}" };

    private static string Moves(NamedScenario scenario) => scenario.Shocks is { } shocks
        ? Wording.List(shocks.Select(shock => $"{shock.Key} {Plain(shock.Value)}"))
        : $"as from {scenario.From:O} to {scenario.To:O}";

    private static string? Drivers(ScenarioLoss scenario)
    {
        string[] worst =
        [
            .. scenario.Positions.Where(position => position.Loss > 0).Take(MostNamed)
                .Select(position => $"{position.Name} {Amount(position.Loss)}"),
        ];
        return worst is [] ? null : string.Join(", ", worst);
    }
}
