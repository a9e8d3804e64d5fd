using System.Text.Json.Nodes;
using EvtCluster.Cli.Forecasting;
using EvtCluster.Cli.Reporting;
using EvtCluster.Cli.Risk;
using EvtCluster.Cli.Shell;
using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Extremes.Forecasting;
using EvtCluster.Extremes.Margins;
using EvtCluster.Extremes.Positions;
using EvtCluster.Grains.Portfolios;
using EvtCluster.Reports;
using EvtCluster.Reports.Books;
using EvtCluster.Server.Views;

namespace EvtCluster.Cli.Remote;

/// <summary>
/// The subcommands of <c>evt portfolio</c> that ask a question, with the answers as the pages have them.
/// </summary>
internal static class PortfolioAnswerText
{
    private const int MostRows = 20;

    public static Flag Details { get; } =
        new("details", "Print every table, and not only the summary.", IsSwitch: true);

    public static void Write(TextWriter output, Portfolio portfolio)
    {
        output.WriteFacts(PortfolioTables.Facts(portfolio));
        output.WriteFigures(LimitTable.Of(portfolio.Limits, portfolio.Snapshot.Unit));
        output.WriteFigures(PortfolioTables.Alerts(portfolio.Alerts));
        output.WriteClosingWarnings([.. portfolio.Warnings.Union(portfolio.Forecast?.Warnings ?? [])]);
    }

    public static Task ListAsync(RemoteCall call) => ListAsync<Portfolio>(call, "", PortfolioTables.List);

    public static Task AlertsAsync(RemoteCall call) => ListAsync<Alert>(call, "/alerts", PortfolioTables.Alerts);

    public static Task RunsAsync(RemoteCall call) => ListAsync<PortfolioRun>(call, "/runs", PortfolioTables.Runs);

    public static Task ShowAsync(RemoteCall call) => AskAsync<Portfolio>(call, "", Write);

    public static Task ForecastAsync(RemoteCall call)
    {
        var withDetails = call.IsOn(Details.Name);
        return AskAsync<ForecastResult>(call, "/forecast", (output, forecast) =>
        {
            ForecastText.WriteSummary(output, forecast);
            if (withDetails)
            {
                ForecastText.WriteDetails(output, forecast);
            }

            output.WriteClosingWarnings(forecast.Warnings);
        });
    }

    public static Task PositionsAsync(RemoteCall call) => TablesAsync<HeldPositions>(
        call, "/positions", held => [PortfolioTables.Positions(held)], held => held.Warnings);

    public static Task ChildrenAsync(RemoteCall call) => TablesAsync<RollUpShares>(
        call, "/children", shares => [ComparisonTables.Children(shares, name => name)], shares => shares.Warnings);

    public static Task CompareAsync(RemoteCall call)
    {
        call.Flags["with"] = call.Arguments[1];
        return TablesAsync<Comparison>(
            call,
            "/compare",
            books => [ComparisonTables.Ladders(books), ComparisonTables.Lines(books, MostRows)],
            ComparisonTables.WarningsOf);
    }

    public static Task ExplainAsync(RemoteCall call) => TablesAsync<Explanation>(
        call, "/explain", why => [HistoryTables.Causes(why), HistoryTables.Movers(why, MostRows)], why => why.Warnings);

    public static Task RecordAsync(RemoteCall call) => AskAsync<PortfolioRecord>(call, "/record", (output, record) =>
    {
        output.WriteFacts(HistoryTables.LightsInWords(record));
        output.WriteFigures(HistoryTables.Record(record, MostRows));
        output.Write(record.Days.Length > MostRows ? $"These are the latest {MostRows}; --json gives them all.\n" : "");
    });

    public static Task HedgesAsync(RemoteCall call) => TablesAsync<BookHedges>(
        call, "/hedges", book => [TradeTables.Hedges(book, most: MostRows)], book => book.Warnings);

    public static Task ScenariosAsync(RemoteCall call) => TablesAsync<ScenarioLosses>(
        call,
        "/named-scenarios",
        book => [TradeTables.Scenarios(book)],
        book => book.Warnings.Concat(TradeTables.WarningsOf(book)));

    public static async Task RiskAsync(RemoteCall call)
    {
        var answer = call.Flags.ContainsKey(PortfolioEdits.PositionsFile.Name)
            ? await call.Client.JsonAsync(
                HttpMethod.Post,
                $"{call.Path}/what-if",
                call.Flags,
                ClusterClient.Json(new { positions = await ExposuresAsync(call) }))
            : await call.Client.JsonAsync(HttpMethod.Get, $"{call.Path}/risk", call.Flags);
        call.Print<RiskResult>(answer, (output, risk) =>
        {
            RiskText.Write(output, risk);
            WriteSource(output, answer);
        });
    }

    /// <summary>The long-run what-if takes only each asset's exposure, so a file that says more is refused.</summary>
    private static async Task<Dictionary<string, double>> ExposuresAsync(RemoteCall call)
    {
        var tried = PortfolioEdits.WithPositions(call, (await call.Client.GetAsync<Portfolio>(call.Path)).Definition);
        var held = Holdings.Of(tried.HeldLines()!, asOf: null);
        var currency = tried.Base ?? held.Lines.Select(line => line.Currency).FirstOrDefault(code => code is not null);
        var isPlain = held.Lines.All(line => (line.Currency ?? currency) == currency
            && line is { Exposure: not null, Valuation: null or Valuation.Cash, Shift: null, Proxy: null });
        Console.Error.WriteWarnings(held.Warnings.Concat(tried.Remarks ?? [])
            .Select(warning => warning with { Message = Terminal.Printable(warning.Message) }));
        return isPlain
            ? held.Lines.GroupBy(line => line.Asset)
                .ToDictionary(lines => lines.Key, lines => lines.Sum(line => line.Exposure!.Value))
            : throw new InputException(
                "The positions say more than exposures in the book's own currency. "
                + "Try them with 'evt portfolio what-if'.");
    }

    private static Task ListAsync<T>(RemoteCall call, string suffix, Func<IEnumerable<T>, FigureTable> table) =>
        call.ListAsync<T>(call.Path + suffix, (output, items) => WriteTables(output, [table(items)]));

    private static Task TablesAsync<T>(
        RemoteCall call, string suffix, Func<T, FigureTable[]> tables, Func<T, IEnumerable<Warning>> warnings) =>
        AskAsync<T>(call, suffix, (output, answer) =>
        {
            WriteTables(output, tables(answer));
            output.WriteClosingWarnings([.. warnings(answer)]);
        });

    private static void WriteTables(TextWriter output, FigureTable[] tables)
    {
        output.Write(tables[0].Rows.Count == 0 ? "There are none.\n" : "");
        foreach (var (place, table) in tables.Index())
        {
            output.WriteFigures(table, isFirst: place == 0);
        }
    }

    private static async Task AskAsync<T>(RemoteCall call, string suffix, Action<TextWriter, T> describe)
    {
        var answer = await call.Client.JsonAsync(HttpMethod.Get, call.Path + suffix, call.Flags);
        call.Print<T>(answer, (output, value) =>
        {
            describe(output, value);
            WriteSource(output, answer);
        });
    }

    private static void WriteSource(TextWriter output, JsonNode answer)
    {
        if (answer["basis"] is { } basis)
        {
            output.WriteLine(
                $"\nVersion {JsonText.At(answer, "snapshot.data.number")} "
                + $"of {JsonText.At(answer, "snapshot.dataset")}, "
                + $"fit {JsonText.At(answer, "snapshot.id")} ({basis})");
        }
    }
}
