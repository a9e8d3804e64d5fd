using System.CommandLine;
using System.Text.Json.Nodes;
using EvtCluster.Cli.Input;
using EvtCluster.Cli.Remote;
using EvtCluster.Cli.Serving;
using EvtCluster.Cli.Shell;
using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Grains.Sweeps;
using EvtCluster.Server.Api;

namespace EvtCluster.Cli.Reporting;

internal static class ReportCommand
{
    private static readonly Flag[] OwnFlags =
    [
        new("out", "The report to write. Default report.html."),
        new("details", "Print every table, and not only the summary.", IsSwitch: true),
        new("levels", "Levels of VaR and ES, the forecast's headline first. By default each part has its own."),
        new("by", "A tag of the positions, such as desk: each group's ES, and the stress with netting in each."),
        new("store", "The SQLite file that keeps fits and cells. Default: a file of this user's."),
        new("cluster", "Compute on the service at this URL, with the key in EVT_KEY."),
        new("name", "Keep the portfolio under this name, replacing any that has it. Default: a hash of the inputs."),
        SiloInput.Devices,
    ];

    public static Command Build()
    {
        var command = new EvtCommand(
            "report",
            "Forecast a book's risk, sweep its worst cases, and write an HTML report. A run that was stopped resumes.",
            "evt report samples/dow30-prices.csv --values prices --positions samples/dow30-book.csv --unit USD");
        var input = new DataInput(command);
        // A report sweeps both joint models, so it has no use for the choice between them.
        Flag[] all = [.. OwnFlags, .. SweepFlags.All, .. DefinitionFlags.All, .. ReportRequest.ForecastOptionFlags];
        var flags = new FlagSet(command, all.Where(flag => flag.Name != "filter").DistinctBy(flag => flag.Name));
        command.SetAction((parsed, cancellation) =>
            RunAsync(parsed, flags.Read(parsed), () => input.Read(parsed, cancellation), cancellation));
        return command;
    }

    private static async Task RunAsync(
        ParseResult parsed, Dictionary<string, string> flags, Func<LoadedData> load, CancellationToken cancellation)
    {
        var path = flags.GetValueOrDefault("out", "report.html");
        OutputFile.Check(path);
        var withDetails = flags.TryGetValue("details", out var text) && Flag.IsOn("details", text);
        var request = ReportRequest.Of(flags, load);
        await using var source = await OpenAsync(flags, cancellation);
        var report = await new ReportRun(source, request).FinishAsync(cancellation);
        OutputFile.Write(path, report.Page);
        var page = Path.GetFullPath(path);
        if (parsed.GetValue(Terminal.Json))
        {
            Terminal.Print(parsed, DocumentOf(report, page), _ => { });
        }
        else
        {
            Terminal.Print(parsed, report, output => ReportText.Write(output, report, page, withDetails));
        }
    }

    private static object DocumentOf(FinishedReport report, string page)
    {
        var (risk, forecast) = (Terminal.NodeOf(report.Risk)!, Terminal.NodeOf(report.Forecast));
        risk["snapshot"] = Terminal.NodeOf(report.Portfolio.Snapshot);
        if (forecast is not null)
        {
            forecast["sweep"] = SweepOf(report.NextBlock.Sweep);
            forecast["jointBacktest"] = Terminal.NodeOf(report.NextBlock.Backtest?.JointBacktest);
            forecast["calibration"] = Terminal.NodeOf(report.NextBlock.Calibration?.Calibration);
        }

        return new
        {
            Forecast = forecast,
            report.Portfolio.Limits,
            Risk = risk,
            Sweep = SweepOf(report.LongRun.Sweep),
            report.Backtest?.Backtest,
            report.LongRun.Calibration?.Calibration,
            Report = page,
            Warnings = report.LeftOut,
        };

        static JsonObject? SweepOf(JobResult? sweep) => sweep is null ? null : JobDocuments.Of(sweep);
    }

    private static async Task<IReportSource> OpenAsync(Dictionary<string, string> flags, CancellationToken cancellation)
    {
        var (store, devices) = (flags.GetValueOrDefault("store"), flags.GetValueOrDefault("devices"));
        if (!flags.TryGetValue("cluster", out var url))
        {
            return await EmbeddedReportSource.StartAsync(store, devices, cancellation);
        }

        return (store ?? devices) is null
            ? new RemoteReportSource(new ClusterClient(url, cancellation))
            : throw new InputException(
                "A cluster has its own store and workers. Give --cluster without --store and --devices.");
    }
}
