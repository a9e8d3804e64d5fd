using System.CommandLine;
using System.Text.Json.Nodes;
using EvtCluster.Cli.Input;
using EvtCluster.Cli.Remote;
using EvtCluster.Cli.Risk;
using EvtCluster.Cli.Serving;
using EvtCluster.Cli.Shell;
using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Grains.Sweeps;
using EvtCluster.Server.Api;

namespace EvtCluster.Cli.Reporting;

internal static class ReportCommand
{
    public static Command Build()
    {
        var command = new EvtCommand(
            "report",
            "Fit a book's tail, sweep its worst cases, and write an HTML report. A run that was stopped resumes.",
            "evt report samples/dow30-prices.csv --values prices --positions samples/dow30-book.csv");
        var input = new DataInput(command);
        Flag[] own =
        [
            new("out", "The report to write. Default report.html."),
            new("store", "The SQLite file that keeps fits and cells. Default: a file of this user's."),
            new("cluster", "Compute on the service at this URL, with the key in EVT_KEY."),
            new(
                "name",
                "Keep the portfolio under this name, replacing any that has it. Default: a hash of the inputs."),
            SiloInput.Devices,
        ];
        var flags = new FlagSet(
            command, own.Concat(SweepFlags.All).Concat(ModelFlags.All).DistinctBy(flag => flag.Name));
        command.SetAction(
            (parsed, cancellation) =>
                RunAsync(parsed, flags.Read(parsed), () => input.Read(parsed, cancellation), cancellation));
        return command;
    }

    private static async Task RunAsync(
        ParseResult parsed, Dictionary<string, string> flags, Func<LoadedData> load, CancellationToken cancellation)
    {
        var path = flags.GetValueOrDefault("out", "report.html");
        OutputFile.Check(path);
        var request = ReportRequest.Of(flags, load);
        await using var source = await OpenAsync(flags, cancellation);
        var risk = await source.FitAsync(request.Portfolio, request.Definition, request.Data).WaitAsync(cancellation);
        List<Warning> leftOut = [];
        Job?[] started =
        [
            await source.StartAsync(request.Portfolio, JobKind.Sweep, request.Grid),
            await EvidenceAsync(JobKind.Backtest),
            await EvidenceAsync(JobKind.Calibration),
        ];
        var jobs = await JobWatch.UntilEndedAsync([.. started.OfType<Job>()], source.StatusAsync, cancellation);
        JobWatch.RequireCompleted(jobs[0]);
        leftOut.AddRange(
            jobs.Where(job => job.State != JobState.Completed)
                .Select(job => Without(job.Kind, job.Failures.FirstOrDefault()?.Reason)));
        var results = await Task.WhenAll(jobs.Select(source.ResultAsync));
        OutputFile.Write(path, await source.ReportAsync(results[0]).WaitAsync(cancellation));

        var document = new
        {
            Risk = Documents.NodeOf(risk),
            Sweep = Documents.Of(results[0]),
            Backtest = Outcome(JobKind.Backtest),
            Calibration = Outcome(JobKind.Calibration),
            Report = Path.GetFullPath(path),
            Warnings = leftOut,
        };
        Terminal.Print(parsed, document, output =>
        {
            RiskText.Write(output, risk.Risk);
            Array.ForEach(results, result => JobText.Write(output, result));
            output.WriteWarnings(leftOut);
            output.WriteLine(
                $"\nData {risk.Snapshot.Data.Hash[..12]}, seed {jobs[0].Grid!.Seed}. "
                + $"The report is {Path.GetFullPath(path)}");
        });

        JsonNode? Outcome(JobKind kind) =>
            results.Where(result => result.Job.Kind == kind).Select(result => Documents.Of(result)["result"])
                .FirstOrDefault();

        // A series can be long enough for a fit and too short to walk forward through.
        async Task<Job?> EvidenceAsync(JobKind kind)
        {
            try
            {
                return await source.StartAsync(request.Portfolio, kind, request.Grid);
            }
            catch (InputException refusal)
            {
                leftOut.Add(Without(kind, refusal.Message));
                return null;
            }
        }
    }

    private static Warning Without(JobKind kind, string? reason) =>
        new($"no-{OptionText.Name(kind)}", $"There is no {OptionText.Name(kind)}. {reason}");

    private static async Task<IReportSource> OpenAsync(
        Dictionary<string, string> flags, CancellationToken cancellation) =>
        (
            flags.GetValueOrDefault("cluster"),
            flags.GetValueOrDefault("store"),
            flags.GetValueOrDefault("devices")) switch
        {
            (null, var store, var devices) => await EmbeddedReportSource.StartAsync(store, devices, cancellation),
            ({ } url, null, null) => new RemoteReportSource(new ClusterClient(url, cancellation)),
            _ => throw new InputException(
                "A cluster has its own store and workers. Give --cluster without --store and --devices."),
        };
}
