using System.CommandLine;
using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Grains.Sweeps;

namespace EvtCluster.Cli.Remote;

internal static class ScheduleCommand
{
    public static Command Build()
    {
        Flag[] definition =
        [
            new("portfolio", "The portfolio to run."),
            new("cron", "Minute, hour, day, month and weekday."),
            new("time-zone", "The IANA zone of those times. Default UTC."),
            new("backtest", "Also backtest the portfolio's model in each run.", IsSwitch: true),
            new("calibrate", "Also calibrate δ in each run.", IsSwitch: true),
            .. SweepFlags.All,
        ];
        return new RemoteGroup("schedule", "schedules", "Run portfolios each night on a running service.", "nightly")
            .Add("put NAME", "Create or change a schedule.", PutAsync, definition,
                "--portfolio book --cron \"30 2 * * MON-FRI\" --time-zone Europe/London")
            .List("List schedules.",
                [
                    "name",
                    "definition.portfolio",
                    "definition.cron",
                    "definition.timeZone",
                    "lastRun.startedAt",
                    "nextRun",
                ])
            .Send("show NAME", "Show a schedule with its last and next run.", HttpMethod.Get)
            .Send("pause NAME", "Skip occurrences until it is resumed.", HttpMethod.Post, "/pause")
            .Send("resume NAME", "End a pause.", HttpMethod.Post, "/resume")
            .Send("run NAME", "Add one run now.", HttpMethod.Post, "/run")
            .Send("delete NAME", "Delete a schedule, and keep its runs.", HttpMethod.Delete)
            .Command;
    }

    private static Task PutAsync(RemoteCall call) => call.SendAsync(HttpMethod.Put, call.Path, new ScheduleDefinition
    {
        Portfolio = call.Require("portfolio"),
        Cron = call.Require("cron"),
        TimeZone = call.Take("time-zone") ?? "UTC",
        Backtest = call.Take("backtest") is null ? null : [],
        Calibration = call.Take("calibrate") is null ? null : [],
        Sweep = SweepFlags.Parse(call.Flags),
    });
}
