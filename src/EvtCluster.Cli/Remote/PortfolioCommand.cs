using System.CommandLine;
using System.Text.Json;
using EvtCluster.Cli.Input;
using EvtCluster.Cli.Reporting;
using EvtCluster.Cli.Risk;
using EvtCluster.Cli.Shell;
using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Extremes.Dependence;
using EvtCluster.Extremes.Margins;
using EvtCluster.Server.Api;
using EvtCluster.Tables;

namespace EvtCluster.Cli.Remote;

internal static class PortfolioCommand
{
    private static readonly Flag PositionsFile = new("positions", "A file with the columns asset and exposure.");

    public static Command Build()
    {
        Flag[] definition =
        [
            new("dataset", "The dataset's name."),
            PositionsFile,
            new("column", "The one series to model, in place of positions."),
            new("limit-level", "The level of the headline figures and limits. Default 0.99."),
            new("limit-var", "The limit on VaR."),
            new("limit-es", "The limit on ES."),
            new("limit-robust-var", "The limit on worst-case VaR."),
            new("limit-robust-es", "The limit on worst-case ES."),
            new("limit-stress-es", "The limit on a run's largest max-stable stress ES."),
            new("limit-data-age", "The days after which the data is stale. Default 5."),
            .. ModelFlags.All,
        ];
        return new RemoteGroup("portfolio", "portfolios", "Keep and query portfolios on a running service.", "book")
            .Add("put NAME", "Create a portfolio or replace its whole definition, and fit it.", PutAsync, definition,
                "--dataset dow --positions samples/dow30-book.csv")
            .List("List portfolios.", ["name", "headline.level", "headline.valueAtRisk", "headline.expectedShortfall",
                "headline.robustExpectedShortfall", "alerts.kind"])
            .Send("show NAME", "Show the definition, headline figures and alerts.", HttpMethod.Get)
            .Add("risk NAME", "VaR and ES, for other positions if they are given. Nothing is saved.", RiskAsync,
                [PositionsFile, .. RiskOptions.Flags], "--levels 0.99")
            .Send(
                "prob NAME",
                "The probability of a joint event.",
                HttpMethod.Get,
                "/probability",
                JointQuery.Flags,
                "--total 2000000")
            .Download("scenarios NAME", "Draw the positions' block maxima.", "portfolios/{}/scenarios", "scenarios.csv",
                ScenarioRoutes.Flags)
            .Download("model NAME", "Save the joint model.", "portfolios/{}/model", "model.json")
            .Download("report NAME", "Save the report of the present fit.", "portfolios/{}/report", "report.html")
            .Add("runs NAME", "List scheduled runs, newest first.", RunsAsync, [RemoteCall.Limit])
            .Send("refit NAME", "Fit to the newest data.", HttpMethod.Post, "/refit")
            .Send("delete NAME", "Delete a portfolio with its jobs, runs and schedules.", HttpMethod.Delete)
            .Command;
    }

    private static Positions? ReadPositions(RemoteCall call) =>
        call.Take("positions") is { } path
            ? InputFile.Read(path, (stream, name) => PositionReader.Read(stream, name))
            : null;

    private static Task RunsAsync(RemoteCall call) => call.ListAsync(
        $"{call.Path}/runs",
        [
            "startedAt",
            "headline.expectedShortfall",
            "change.expectedShortfall",
            "trafficLight",
            "alerts.kind",
            "sweep",
        ]);

    private static Task PutAsync(RemoteCall call)
    {
        var (positions, usual) = (ReadPositions(call), new RiskLimits());
        return call.SendAsync(HttpMethod.Put, call.Path, ModelFlags.Apply(call.Flags, new PortfolioDefinition
        {
            Dataset = call.Require("dataset"),
            Positions = positions?.Exposures.ToDictionary(),
            Remarks = [.. positions?.Warnings ?? []],
            Column = call.Take("column"),
            Limits = new RiskLimits
            {
                Level = Number("limit-level") ?? usual.Level,
                ValueAtRisk = Number("limit-var"),
                ExpectedShortfall = Number("limit-es"),
                RobustValueAtRisk = Number("limit-robust-var"),
                RobustExpectedShortfall = Number("limit-robust-es"),
                StressExpectedShortfall = Number("limit-stress-es"),
                DataAgeDays = call.Take("limit-data-age") is { } days
                    ? OptionText.Integer("limit-data-age", days)
                    : usual.DataAgeDays,
            },
        }));

        double? Number(string flag) => call.Take(flag) is { } text ? OptionText.Number(flag, text) : null;
    }

    private static async Task RiskAsync(RemoteCall call)
    {
        var positions = ReadPositions(call);
        Console.Error.WriteWarnings(
            (positions?.Warnings ?? [])
                .Select(warning => warning with { Message = Terminal.Printable(warning.Message) }));
        var answer = positions is null
            ? await call.Client.JsonAsync(HttpMethod.Get, $"{call.Path}/risk", call.Flags)
            : await call.Client.JsonAsync(
                HttpMethod.Post,
                $"{call.Path}/what-if",
                call.Flags,
                ClusterClient.Json(new { positions = positions.Exposures }));
        Terminal.Print(call.Parsed, answer, output =>
        {
            RiskText.Write(output, answer.Deserialize<RiskResult>(EvtJson.Options)!);
            output.WriteLine($"\nVersion {JsonText.At(answer, "snapshot.data.number")} of "
                + $"{JsonText.At(answer, "snapshot.dataset")}, fit "
                + $"{JsonText.At(answer, "snapshot.id")}");
        });
    }
}
