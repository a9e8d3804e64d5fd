using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Extremes.Backtesting;
using EvtCluster.Grains.Portfolios;
using EvtCluster.Grains.Silos;
using EvtCluster.Reports;
using EvtCluster.Reports.Books;
using EvtCluster.Server.Access;
using EvtCluster.Server.Api;
using EvtCluster.Server.Hosting;

namespace EvtCluster.Server.Views;

/// <summary>Everything on a portfolio's pages, as one workbook.</summary>
internal sealed class PortfolioWorkbook(
    PortfolioViews views,
    ForecastQueries forecasts,
    HistoryQueries history,
    TradeQueries trades,
    Listings listings,
    Computing computing,
    IGrainFactory grains)
{
    private const int MostTries = 3;

    /// <summary>Its sheets are of one fit: if the portfolio changes while they are gathered, it starts again.</summary>
    public async Task<byte[]> WriteAsync(HttpContext context, string name, ViewOptions options)
    {
        var (question, portfolio) = (context.Question(name), grains.GetGrain<IPortfolioGrain>(name));
        for (var tries = 0; tries < MostTries; tries++)
        {
            var before = await portfolio.GetAsync();
            var sheets = await SheetsAsync(context.Caller(), question with { AsOf = options.AsOf }, before, options);
            var after = await portfolio.GetAsync();
            if ((before.Revision, before.Snapshot.Id) == (after.Revision, after.Snapshot.Id))
            {
                return await computing.QueryAsync(question.Asker, _ => Workbook.Write(sheets));
            }
        }

        throw new RefusalException(Refusal.Busy, $"The portfolio '{name}' keeps changing. Try again shortly.");
    }

    private static FigureTable Facts(string title, IEnumerable<(string Name, string Value)> facts) => new(
        title, ["Name", "Value"], [.. facts.Select(fact => new Entry[] { fact.Name, Worded(fact.Value) })]);

    private static string Worded(string message) => OptionMentions.AsLabels(message);

    private static FigureTable Warnings(IEnumerable<Warning> warnings) =>
        Facts("Warnings", warnings.Distinct().Select(warning => (warning.Code, warning.Message)));

    private static IEnumerable<FigureTable> Stress(StressView stress) => stress.Cells.Count == 0
        ? []
        : [StressSection.Table(stress), StressSection.Advice(stress.Advice, stress.UnitName)];

    private static IEnumerable<FigureTable> Dependence(StressView stress)
    {
        if (stress.Joint?.Model is { Dimension: > 1 and <= 200 } model)
        {
            var pairs = model.TailDependence();
            yield return new FigureTable(
                $"Tail dependence in {stress.Horizon}",
                ["Position", .. model.Names],
                [.. model.Names.Select(Row)]);

            Entry[] Row(string name, int row) => [name, .. pairs[row].Select(pair => Entry.Share(pair))];
        }
    }

    private static IEnumerable<FigureTable> Days(string title, BacktestDays? days)
    {
        if (days is not null)
        {
            Entry[] Row(double loss, int day) =>
            [
                days.Dates is { } dates ? Entry.Day(dates[day]) : Entry.Plain(day + 1),
                Entry.Amount(days.Nominal.ValueAtRisk[day]),
                Entry.Amount(loss),
            ];
            yield return new FigureTable(title, ["For", "VaR", "Loss"], [.. days.Losses.Select(Row)]);
        }
    }

    private async Task<Sheet[]> SheetsAsync(ApiKey key, Question question, Portfolio portfolio, ViewOptions options)
    {
        var view = await views.OfAsync(question, options);
        var (forecast, paging) = (view.Forecast, new Paging(Limit: ServiceLimits.PageSize));
        List<Warning> warnings =
            [.. view.Warnings, .. forecast?.Warnings ?? [], .. view.Own.Risk.Warnings, .. view.StressWarnings];
        var record = await history.RecordAsync(question);
        var scenarios = (await trades.ScenariosAsync(question)).Value;
        var children = portfolio.Definition.Children is null ? [] : await TablesAsync("children", ChildrenAsync);
        var change = await TablesAsync("explanation", ChangeAsync);
        var hedges = await TablesAsync("hedges", HedgesAsync);
        return
        [
            new Sheet(
                "Summary",
                [
                    Facts(
                        view.Title,
                        [("Book", Opening.Scope(view)), .. forecast is null ? [] : ForecastWords.Beside(forecast)]),
                    .. forecast is null ? [] : new[] { ForecastTables.Ladder(forecast) },
                    LimitTable.Of(view.Limits, view.Unit),
                    .. children,
                    OwnModelSection.Table(view.Own),
                    Warnings([.. warnings, .. TradeTables.WarningsOf(scenarios)]),
                ]),
            new Sheet("Positions", PortfolioTables.Positions((await history.PositionsAsync(question)).Value)),
            new Sheet("Forecast", [.. forecast is null ? [] : ForecastTables.All(forecast).Skip(1)]),
            new Sheet("Why it changed", change),
            new Sheet(
                "Record",
                Facts("The light", HistoryTables.LightsInWords(record)),
                HistoryTables.Record(record)),
            new Sheet("Hedges and scenarios", [.. hedges, TradeTables.Scenarios(scenarios)]),
            new Sheet("Stress", [.. Stress(view.NextBlock), .. Stress(view.LongRun)]),
            new Sheet("Contributions", [.. ContributionTables.All(view)]),
            new Sheet("Dependence", [.. Dependence(view.NextBlock), .. Dependence(view.LongRun)]),
            new Sheet(
                "Backtests",
                [
                    .. Days($"The forecast model on these positions, in {view.UnitName}", forecast?.Backtest?.Days),
                    .. Days($"The portfolio's own model, in {view.UnitName}", view.Own.Backtest?.Days),
                ]),
            new Sheet(
                "Alerts and runs",
                PortfolioTables.Alerts((await listings.AlertHistoryAsync(key, portfolio.Name, paging)).Items),
                PortfolioTables.Runs((await listings.RunsAsync(key, portfolio.Name, paging)).Items)),
            new Sheet(
                "Computed from",
                Facts("To reproduce these figures", view.Provenance),
                Facts("The forecast's fit", forecast is null ? [] : ForecastWords.Evidence(forecast)),
                Facts("The portfolio's own tail", RiskSummary.Facts(view.Own.Risk))),
        ];

        async Task<FigureTable[]> ChildrenAsync() =>
            [ComparisonTables.Children((await forecasts.ChildrenAsync(question)).Value, name => name)];

        async Task<FigureTable[]> HedgesAsync() => [TradeTables.Hedges((await trades.HedgesAsync(question)).Value)];

        async Task<FigureTable[]> ChangeAsync()
        {
            var why = await history.ExplainAsync(question);
            return [HistoryTables.Causes(why), HistoryTables.Movers(why)];
        }

        // A part that the data does not allow, such as an explanation without dates, leaves the rest standing.
        async Task<FigureTable[]> TablesAsync(string what, Func<Task<FigureTable[]>> make)
        {
            try
            {
                return await make();
            }
            catch (InputException refusal)
            {
                warnings.Add(new Warning($"no-{what}", refusal.Message));
                return [];
            }
        }
    }
}
