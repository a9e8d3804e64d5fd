using System.CommandLine;
using System.Text.Json.Nodes;
using EvtCluster.Cli.Reporting;
using EvtCluster.Cli.Risk;
using EvtCluster.Cli.Shell;
using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Server.Api;
using EvtCluster.Server.Views;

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
        Flag[] selection =
        [
            new("portfolio", "Only this portfolio's."),
            new("state", "Only those that are queued, running, completed, failed or cancelled."),
        ];
        var group = new RemoteGroup(
            "job", "jobs", "Run sweeps, backtests and calibrations on a running service.", "book");
        foreach (var kind in JobPresentation.All)
        {
            var summary = $"Start a {kind.Descriptor.Noun}. {kind.Purpose}";
            group.Add(
                $"{kind.Verb} PORTFOLIO",
                summary,
                call => StartAsync(call, kind),
                [Wait, .. kind.Descriptor.Flags],
                "--wait");
        }

        return group
            .WithSample("ID")
            .List(
                "List jobs, newest first.",
                ["id", "kind", "portfolio", "state", "finished", "total", "origin.by", "createdAt"],
                selection)
            .Add("show ID", "Show a job with its results so far.", ShowAsync, [Wait])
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

    private static async Task StartAsync(RemoteCall call, JobPresentation kind)
    {
        var request = JobRequest.Of(kind.Kind, call.Flags.Where(flag => flag.Key != Wait.Name).ToDictionary());
        var path = $"portfolios/{call.Arguments[0]}/{kind.Descriptor.Collection}";
        var body = ClusterClient.Json(JobDocuments.BodyOf(request));
        await PrintAsync(call, await call.Client.JsonAsync(HttpMethod.Post, path, body: body));
    }

    private static async Task ShowAsync(RemoteCall call) =>
        await PrintAsync(call, await call.Client.JsonAsync(HttpMethod.Get, call.Path));

    private static async Task PrintAsync(RemoteCall call, JsonNode document)
    {
        if (call.Take(Wait.Name) is not null)
        {
            Job[] started = [JobDocuments.Read(document).Job];
            var ended = (await JobWatch.UntilEndedAsync(started, call.Client.StatusAsync, call.Cancellation))[0];
            JobWatch.RequireCompleted(ended);
            document = await call.Client.JsonAsync(HttpMethod.Get, $"jobs/{ended.Id}");
        }

        Terminal.Print(call.Parsed, document, output => Describe(output, JobDocuments.Read(document)));
    }

    private static void Describe(TextWriter output, JobResult result)
    {
        var job = result.Job;
        var progress = $"{OptionText.Name(job.State)}, {job.Finished} of {job.Total} cells. {job.Waiting}".TrimEnd();
        output.WriteLine($"{JobPresentation.TitleOf(job)} {job.Id} of {job.Portfolio}: {progress}");
        Array.ForEach(job.Failures, failure => output.WriteLine($"failed: {failure.Cell}: {failure.Reason}"));
        var summary = JobPresentation.Of(job.Kind).Summary(result);
        Array.ForEach(summary.Lines, output.WriteLine);
        Array.ForEach(summary.Tables, output.WriteTitled);
        output.WriteWarnings(job.Warnings.Concat(summary.Warnings).DistinctBy(warning => warning.Code));
    }
}
