using System.CommandLine;
using System.Text.Json.Nodes;
using EvtCluster.Cli.Reporting;
using EvtCluster.Cli.Shell;
using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Extremes.Backtesting;
using EvtCluster.Grains.Sweeps;
using EvtCluster.Server.Api;

namespace EvtCluster.Cli.Remote;

internal static class JobCommand
{
    private static readonly Flag Wait = new("wait", "Wait for the job to end, and show its result.", IsSwitch: true);

    public static Command Build()
    {
        Flag[] cell =
            [
                new("level", "The cell's level."),
                new("adversary", "max-stable or fixed-margins."),
                new("delta", "The cell's budget."),
            ];
        return new RemoteGroup("job", "jobs", "Run sweeps, backtests and calibrations on a running service.", "book")
            .Add(
                "sweep PORTFOLIO", "Start a sweep.", call => StartAsync(call, JobKind.Sweep), [Wait, .. SweepFlags.All],
                "--levels 0.99 --wait")
            .Add("backtest PORTFOLIO", "Start a backtest.", call => StartAsync(call, JobKind.Backtest),
                [Wait, .. BacktestOptions.Flags], "--wait")
            .Add("calibrate PORTFOLIO", "Start a calibration of δ.", call => StartAsync(call, JobKind.Calibration),
                [Wait, .. CalibrationOptions.Flags], "--wait")
            .WithSample("ID")
            .List(
                "List jobs, newest first.",
                ["id", "kind", "portfolio", "state", "finished", "total", "origin.by", "createdAt"],
                [new("portfolio", "Only this portfolio's."),
                    new("state", "Only those that are queued, running, completed, failed or cancelled.")])
            .Add("show ID", "Show a job with its results so far.", async call =>
                await ShowAsync(call, await call.Client.JsonAsync(HttpMethod.Get, call.Path)), [Wait])
            .Send("cancel ID", "Stop a job and keep its finished cells.", HttpMethod.Post, "/cancel")
            .Send("retry ID", "Queue failed cells again, or resume a cancelled job.", HttpMethod.Post, "/retry")
            .Download("csv ID", "Save a sweep's cells.", "sweeps/{}/cells.csv", "sweep.csv")
            .Download("report ID", "Save a sweep's report.", "sweeps/{}/report", "report.html")
            .Download(
                "worst-model ID",
                "Save the model that one cell's adversary found.",
                "sweeps/{}/worst-model",
                "worst.json",
                cell)
            .Command;
    }

    private static async Task StartAsync(RemoteCall call, JobKind kind)
    {
        var options = call.Flags.Where(flag => flag.Key != Wait.Name).ToDictionary();
        var body = kind == JobKind.Sweep ? ClusterClient.Json(SweepFlags.Parse(options)) : ClusterClient.Json(options);
        await ShowAsync(call,
            await call.Client.JsonAsync(
                HttpMethod.Post, $"portfolios/{call.Arguments[0]}/{JobRoutes.CollectionOf(kind)}", body: body));
    }

    private static async Task ShowAsync(RemoteCall call, JsonNode document)
    {
        if (call.Take(Wait.Name) is not null)
        {
            var ended = (await JobWatch.UntilEndedAsync(
                [Documents.ReadJob(document).Job], call.Client.StatusAsync, call.Cancellation))[0];
            JobWatch.RequireCompleted(ended);
            document = await call.Client.JsonAsync(HttpMethod.Get, $"jobs/{ended.Id}");
        }

        Terminal.Print(call.Parsed, document, output =>
        {
            var result = Documents.ReadJob(document);
            var job = result.Job;
            var progress = $"{OptionText.Name(job.State)}, {job.Finished} of {job.Total} cells.";
            output.WriteLine($"{job.Kind} {job.Id} of {job.Portfolio}: {progress} {job.Waiting}".TrimEnd());
            Array.ForEach(job.Failures, failure => output.WriteLine($"failed: {failure.Cell}: {failure.Reason}"));
            JobText.Write(output, result);
        });
    }
}
