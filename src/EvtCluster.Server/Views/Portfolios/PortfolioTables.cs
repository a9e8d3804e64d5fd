using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Grains.Portfolios;
using EvtCluster.Reports;
using EvtCluster.Reports.Books;
using EvtCluster.Server.Pages;

namespace EvtCluster.Server.Views;

/// <summary>
/// Portfolios, their alerts and their runs at a glance, for the pages, the terminal and the workbook.
/// </summary>
internal static class PortfolioTables
{
    private static readonly string[] ListHeader =
    [
        "Portfolio", "Forecast for", "VaR", "ES", "ES change", "Limit use", "Backtest", "Long-run VaR", "Long-run ES",
        "Data to", "Alerts",
    ];

    /// <summary>Those in trouble come first.</summary>
    public static FigureTable List(IEnumerable<Portfolio> portfolios)
    {
        var ordered = portfolios.OrderBy(
            portfolio => portfolio.Alerts.Min(alert => (int?)Parts.Urgency(alert.Kind)) ?? int.MaxValue);
        return new FigureTable("Forecasts", ListHeader, [.. ordered.Select(Row)])
        {
            Note = "The change is since the forecast of the market day before. Limit use is that of the tightest "
                + "limit. The backtest is the forecast model's Basel zone on the portfolio's positions.",
            HasCards = true,
        };
    }

    /// <summary>One portfolio in a few lines, the forecast first.</summary>
    public static IEnumerable<(string Name, string Value)> Facts(Portfolio portfolio)
    {
        var (stamp, definition) = (portfolio.Snapshot, portfolio.Definition);
        yield return ("Portfolio", $"{portfolio.Name}, revision {portfolio.Revision}, fit {stamp.Id}");
        if (portfolio.Forecast is { Row: var row } forecast)
        {
            yield return (
                "Forecast",
                $"{Figures.Percent(row.Level)} VaR {Figures.Amount(row.ValueAtRisk)} and ES "
                    + $"{Figures.Money(row.ExpectedShortfall, stamp.Unit)} in the {NextOf(forecast)}");
        }

        if (portfolio.Forecast?.Backtest is { } record)
        {
            yield return (
                "Backtest",
                $"{LightOf(record)}: breached {record.Breaches} times in "
                    + $"{Figures.Plain(record.Forecasts)}, with {Figures.Rough(record.ExpectedBreaches)} due");
        }

        yield return (NameOf(portfolio.Headline), Brief(portfolio.Headline));
        yield return ("Holds", definition switch
        {
            { Children: { } children } => $"the portfolios {string.Join(", ", children)}",
            _ when definition.HeldLines() is { } lines => Wording.Count(lines.Count, "line"),
            _ => definition.Column ?? "every column",
        });
        var versions = stamp.Sources.Select(source => $"version {source.Data.Number} of {source.Dataset}");
        yield return (
            "Data",
            $"{string.Join(", ", versions)}, to {portfolio.Data?.LastDate:O}"
                + (portfolio.OutOfDate ? "; the figures are out of date" : ""));
    }

    /// <summary>What the figures of a portfolio's own model are called.</summary>
    public static string NameOf(Headline own) => own.Horizon?.Kind == HorizonKind.NextPeriod ? "Own model" : "Long run";

    public static string Brief(Headline own)
    {
        var worst = own.RobustExpectedShortfall is { } figure ? $", worst-case ES {Figures.Amount(figure)}" : "";
        return $"{Figures.Percent(own.Level)} VaR {Figures.Amount(own.ValueAtRisk)}, "
            + $"ES {Figures.Amount(own.ExpectedShortfall)}{worst} ({own.Horizon?.Words()})";
    }

    /// <summary>In a roll-up, each position's name follows that of the portfolio that holds it.</summary>
    public static FigureTable Positions(HeldPositions held)
    {
        var title = "The positions as they were understood" + (held.AsOf is null ? "" : $", valued on {held.AsOf:O}");
        var table = PositionTable.Of(title, held.Positions, held.Unit);
        return held.Owners is not { } owners ? table : table with
        {
            Header = ["Portfolio", .. table.Header],
            Rows = [.. table.Rows.Zip(owners, (row, owner) => (Entry[])[owner, .. row])],
        };
    }

    public static FigureTable Alerts(IEnumerable<Alert> alerts)
    {
        return new FigureTable("Alerts", ["Id", "Kind", "State", "Raised", "Alert", "Comment"], [.. alerts.Select(Row)])
        {
            IsWords = true,
        }.WithoutEmptyColumns();

        static Entry[] Row(Alert alert) =>
        [
            alert.Id,
            Parts.NameOf(alert.Kind),
            StateOf(alert),
            Parts.When(alert.History.FirstOrDefault()?.At),
            alert.Message,
            alert.History.LastOrDefault(step => step.Comment is not null) is { } said
                ? $"{said.By}: {said.Comment}"
                : null,
        ];
    }

    /// <summary>Open, acknowledged, or how it ended.</summary>
    public static string StateOf(Alert alert) =>
        alert is { IsOpen: true, IsAcknowledged: false } ? "open" : OptionText.Name(alert.History[^1].Kind);

    public static FigureTable Runs(IEnumerable<PortfolioRun> runs)
    {
        string[] header =
        [
            "Data to", "Of", "Forecast VaR", "Forecast ES", "Alerts", "Long-run VaR", "Long-run ES", "Its change",
            "Its worst case", "Its backtest", "Stress ES", "Started",
        ];
        return new FigureTable("Scheduled runs", header, [.. runs.Select(Row)])
        {
            Note = "The backtest is that of the long-run model, then of its worst case. Stress ES is the max-stable "
                + "adversary's at the largest δ of the run's sweep, to which the starting time leads.",
        }.WithoutEmptyColumns();
    }

    private static Entry[] Row(Portfolio portfolio)
    {
        var (forecast, own) = (portfolio.Forecast, portfolio.Headline);
        string?[] subject = [Figures.Percent(own.Level), NextOf(forecast), portfolio.Snapshot.Unit];
        string?[] states = [.. Parts.NamesOf(portfolio.Alerts), portfolio.OutOfDate ? "out of date" : null];
        return
        [
            Entry.FromString(portfolio.Name) with { Markup = Parts.PortfolioLink(portfolio.Name) },
            string.Join(", ", subject.OfType<string>()),
            forecast is null ? Entry.None : Entry.Amount(forecast.Row.ValueAtRisk, "∞"),
            forecast is null ? Entry.None : Entry.Amount(forecast.Row.ExpectedShortfall, "∞"),
            Entry.Rise(forecast?.Previous?.ExpectedShortfall, forecast?.Row.ExpectedShortfall),
            LimitTable.Tightest(portfolio.Limits) is { } use ? LimitTable.Brief(use) : Entry.None,
            Entry.Badge(forecast?.Backtest is { } record ? LightOf(record) : null),
            OwnFigure(own, own.ValueAtRisk, "∞"),
            OwnFigure(own, own.ExpectedShortfall, "∞"),
            Entry.Day(portfolio.Data?.LastDate),
            Badges([.. states.OfType<string>()]),
        ];
    }

    private static Entry[] Row(PortfolioRun run)
    {
        var own = run.Headline;
        var stress = Entry.Amount(own?.StressExpectedShortfall);
        var started = Parts.When(run.StartedAt);
        var sweep = run.Sweep is { } id ? Parts.Link($"/jobs/{id}", started) : Html.Empty;
        return
        [
            Entry.Day(run.Forecast?.AsOf ?? run.Snapshot?.Data.LastDate),
            own is null ? null : $"{Figures.Percent(own.Level)} {run.Snapshot?.Unit}".TrimEnd(),
            Entry.Amount(run.Forecast?.Row.ValueAtRisk),
            Entry.Amount(run.Forecast?.Row.ExpectedShortfall),
            Badges([.. Parts.NamesOf(run.Alerts)]),
            OwnFigure(own, own?.ValueAtRisk),
            OwnFigure(own, own?.ExpectedShortfall),
            Entry.Change(run.Change?.ExpectedShortfall, own?.ExpectedShortfall),
            Entry.Amount(own?.RobustExpectedShortfall),
            Badges([.. new[] { run.TrafficLight, run.RobustTrafficLight }.OfType<string>()]),
            stress.Number is not null && own?.StressHorizon is { } block ? stress.With(block.Words()) : stress,
            Entry.FromString(started) with { Markup = sweep },
        ];
    }

    private static string LightOf(ForecastLight record) => ForecastWords.Light(record.TrafficLight, record.Forecasts);

    private static string NextOf(ForecastHeadline? forecast) =>
        forecast is null ? "no forecast" : $"next {forecast.Period.Noun()}";

    /// <summary>A figure of another horizon than its column's, such as a block's, says so.</summary>
    private static Entry OwnFigure(Headline? own, double? figure, string missing = "–")
    {
        var amount = Entry.Amount(figure, missing);
        return own?.Horizon is { Kind: not HorizonKind.AnyPeriod } horizon ? amount.With(horizon.Words()) : amount;
    }

    private static Entry Badges(string[] states) => states is []
        ? Entry.None
        : Entry.FromString(string.Join(", ", states)) with { Markup = Html.Join(states.Select(Marks.Badge)) };
}
