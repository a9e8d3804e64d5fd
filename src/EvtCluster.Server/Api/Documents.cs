using System.Runtime.CompilerServices;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Extremes.Adversaries;
using EvtCluster.Extremes.Backtesting;
using EvtCluster.Extremes.Dependence;
using EvtCluster.Extremes.Robustness;
using EvtCluster.Reports.Books;
using Microsoft.AspNetCore.Http.HttpResults;

namespace EvtCluster.Server.Api;

/// <summary>The API's answers, in the shapes that the command line prints.</summary>
internal static class Documents
{
    public const string CsvType = "text/csv; charset=utf-8";
    private const string JsonType = "application/json; charset=utf-8";

    // A grain on this silo gives the same object for the same question, so its JSON is written once.
    private static readonly ConditionalWeakTable<PortfolioRisk, byte[]> Written = [];

    public static IResult Of(PortfolioRisk answer) =>
        TypedResults.Text(
            Written.GetValue(answer, fresh => JsonSerializer.SerializeToUtf8Bytes(NodeOf(fresh))), JsonType);

    public static JsonObject NodeOf(PortfolioRisk answer) => With(answer.Risk, "snapshot", answer.Snapshot);

    public static IResult Of(PortfolioProbability answer) =>
        TypedResults.Json(With(answer.Result, "snapshot", answer.Snapshot));

    public static IResult Of(JointModel model) => TypedResults.Text(model.ToJson(), JsonType);

    public static JsonObject Of(JobResult result) => result.Job.Kind == JobKind.Sweep
        ? With(result.Job, "cells", result.StressCells.Concat<object>(result.RenyiCells))
        : With(result.Job, "result", (object?)result.Backtest ?? result.Calibration);

    /// <summary>Reads what <see cref="Of(JobResult)"/> wrote.</summary>
    public static JobResult ReadJob(JsonNode document)
    {
        var job = document.Deserialize<Job>(EvtJson.Options)!;
        return new JobResult
        {
            Job = job,
            StressCells = Cells<StressCell>(having: "adversary"),
            RenyiCells = Cells<RenyiCell>(having: "order"),
            Backtest = job.Kind == JobKind.Backtest
                ? document["result"].Deserialize<BacktestResult>(EvtJson.Options)
                : null,
            Calibration = job.Kind == JobKind.Calibration
                ? document["result"].Deserialize<CalibrationResult>(EvtJson.Options)
                : null,
        };

        T[] Cells<T>(string having) =>
            [.. document["cells"]?.AsArray().Where(cell => cell![having] is not null)
                .Select(cell => cell.Deserialize<T>(EvtJson.Options)!) ?? []];
    }

    public static IResult Csv(string name, string text) =>
        TypedResults.File(Encoding.UTF8.GetBytes(text), CsvType, $"{name}.csv");

    public static IResult Report(string portfolio, PortfolioView view) =>
        TypedResults.File(
            Encoding.UTF8.GetBytes(RiskReport.Render(view)), "text/html; charset=utf-8", $"{portfolio}-report.html");

    public static async Task<NoContent> NothingAfter(Task change)
    {
        await change;
        return TypedResults.NoContent();
    }

    private static JsonObject With<TWhole, TExtra>(TWhole whole, string name, TExtra extra)
    {
        var document = JsonSerializer.SerializeToNode(whole, EvtJson.Options)!.AsObject();
        document[name] = JsonSerializer.SerializeToNode(extra, EvtJson.Options);
        return document;
    }
}
