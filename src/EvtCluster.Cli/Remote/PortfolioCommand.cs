using System.CommandLine;
using EvtCluster.Extremes;
using EvtCluster.Extremes.Dependence;
using EvtCluster.Extremes.Forecasting;
using EvtCluster.Extremes.Margins;
using EvtCluster.Server.Api;
using EvtCluster.Server.Views;
using static EvtCluster.Server.Api.PortfolioParameters;

namespace EvtCluster.Cli.Remote;

/// <summary>The subcommands of <c>evt portfolio</c>, in the order of a desk's day.</summary>
internal static class PortfolioCommand
{
    public static Command Build() =>
        new RemoteGroup("portfolio", "portfolios", "Keep and query portfolios on a running service.", "book")
            .AddKeeping().AddFigures().AddHistory().AddTrying().AddDownloads().Command;

    private static RemoteGroup AddKeeping(this RemoteGroup group) => group
        .Add(
            "put NAME",
            "Create a portfolio or a roll-up, or replace its whole definition, and fit it.",
            PortfolioEdits.PutAsync,
            PortfolioEdits.Definition,
            "--dataset dow --positions samples/dow30-book.csv")
        .Add(
            "set NAME",
            "Change the settings that are given, and keep the others.",
            PortfolioEdits.SetAsync,
            PortfolioEdits.Definition,
            "--limit-forecast-es 1,000,000")
        .Add(
            "upload NAME FILE",
            "Replace the positions with those of a file. Each day's are kept.",
            PortfolioEdits.UploadAsync,
            [.. PortfolioPositionRoutes.Flags, RemoteGroup.Revision],
            "samples/dow30-book.csv")
        .Add(
            "trade NAME",
            "Add, resize or close lines.",
            PortfolioEdits.TradeAsync,
            [PortfolioEdits.Sizes, RemoteGroup.Revision],
            "--size IBM=1.5m --size GE=0")
        .Add("list", "List portfolios, those in trouble first.", PortfolioAnswerText.ListAsync, [RemoteCall.Limit])
        .Add("show NAME", "Show the forecast, the limits and the alerts.", PortfolioAnswerText.ShowAsync)
        .Add("refit NAME", "Fit to the newest data.", PortfolioEdits.RefitAsync)
        .Send(
            "delete NAME",
            "Delete a portfolio with its record, jobs, runs and schedules.",
            HttpMethod.Delete,
            flags: [RemoteGroup.Revision]);

    private static RemoteGroup AddFigures(this RemoteGroup group) => group
        .Add(
            "forecast NAME",
            "How much the book can lose in the next period, as evt forecast gives it.",
            PortfolioAnswerText.ForecastAsync,
            [.. ForecastOptions.Table, .. Named("as-of"), PortfolioAnswerText.Details])
        .Add(
            "positions NAME",
            "Each line as it was understood.",
            PortfolioAnswerText.PositionsAsync,
            Named("as-of"))
        .Add(
            "children NAME",
            "Each child's part in a roll-up's ES, and the benefit of diversification.",
            PortfolioAnswerText.ChildrenAsync,
            Named("level", "as-of"))
        .Add(
            "compare NAME OTHER",
            "Two portfolios' forecasts side by side.",
            PortfolioAnswerText.CompareAsync,
            Named("level", "as-of"),
            "other-book")
        .Add(
            "risk NAME",
            "Long-run VaR and ES, for other exposures if they are given. Nothing is saved.",
            PortfolioAnswerText.RiskAsync,
            [PortfolioEdits.PositionsFile, .. RiskOptions.Flags, .. Named("as-of")],
            "--levels 0.99")
        .Send(
            "prob NAME",
            "The probability of a joint event, in the long run or in the next block.",
            HttpMethod.Get,
            "/probability",
            [.. JointQuery.Flags, .. Named("as-of", "filter")],
            "--total 2000000 --filter");

    private static RemoteGroup AddHistory(this RemoteGroup group) => group
        .Add(
            "explain NAME",
            "Why the forecast ES changed between two days.",
            PortfolioAnswerText.ExplainAsync,
            Named("level", "from", "to"))
        .Add(
            "record NAME",
            "The forecasts that were issued, against the losses that followed.",
            PortfolioAnswerText.RecordAsync,
            Named("level", "as-of"))
        .Add("alerts NAME", "Its alerts, open and ended.", PortfolioAnswerText.AlertsAsync, [RemoteCall.Limit])
        .Add(
            "acknowledge NAME ALERT",
            "Say that you know of an open alert.",
            PortfolioEdits.AcknowledgeAsync,
            [new Flag("comment", "What is being done about it.")],
            "ALERT_ID --comment \"Cutting IBM today\"")
        .Add("runs NAME", "List scheduled runs, newest first.", PortfolioAnswerText.RunsAsync, [RemoteCall.Limit]);

    private static RemoteGroup AddTrying(this RemoteGroup group) => group
        .Add(
            "what-if NAME",
            "The ladder and the limits before and after some trades.",
            PortfolioEdits.WhatIfAsync,
            [PortfolioEdits.Sizes, PortfolioEdits.PositionsFile, PortfolioEdits.Save],
            "--size IBM=0")
        .Add(
            "hedges NAME",
            "Each position's marginal ES, and its least-squares hedge.",
            PortfolioAnswerText.HedgesAsync,
            Named("level", "as-of"))
        .Add(
            "scenario NAME SCENARIO",
            "Keep a named scenario with the book, or remove it.",
            PortfolioEdits.ScenarioAsync,
            PortfolioEdits.Scenario,
            "autumn-1998 --from 1998-08-17 --to 1998-10-08")
        .Add(
            "scenario-losses NAME",
            "What the book would lose in each of its named scenarios.",
            PortfolioAnswerText.ScenariosAsync,
            Named("as-of"));

    private static RemoteGroup AddDownloads(this RemoteGroup group) => group
        .Download("report NAME", "Save the HTML report.", "portfolios/{}/report", "report.html", ViewOptions.Flags)
        .Download(
            "export NAME",
            "Save the workbook.",
            "portfolios/{}/export.xlsx",
            "portfolio.xlsx",
            DeskRoutes.WorkbookFlags)
        .Download("model NAME", "Save a joint model.", "portfolios/{}/model", "model.json", Named("as-of", "filter"))
        .Download(
            "scenarios NAME",
            "Draw the positions' block maxima.",
            "portfolios/{}/scenarios",
            "scenarios.csv",
            ScenarioRoutes.Flags);
}
