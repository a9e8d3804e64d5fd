using System.CommandLine;
using EvtCluster.Cli.Shell;
using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Grains.Sweeps;
using EvtCluster.Server.Views;

namespace EvtCluster.Cli.Remote;

internal static class ScheduleCommand
{
    public static Command Build()
    {
        Flag[] conditional = [RemoteGroup.Revision];
        Flag[] definition =
        [
            new("portfolio", "The portfolio to run."),
            new("cron", "Minute, hour, day, month and weekday."),
            new("time-zone", "The IANA zone of those times. Default UTC."),
            ScheduleWork.Days,
            .. ScheduleWork.Flags,
            .. SweepFlags.All,
            .. conditional,
        ];
        return new RemoteGroup("schedule", "schedules", "Run portfolios each night on a running service.", "nightly")
            .Add(
                "put NAME",
                "Create or change a schedule, and show its next occurrences.",
                PutAsync,
                definition,
                "--portfolio book --cron \"30 2 * * MON-FRI\" --time-zone Europe/London")
            .List(
                "List schedules.",
                [
                    "name",
                    "definition.portfolio",
                    "definition.cron",
                    "definition.timeZone",
                    "lastRun.startedAt",
                    "nextRun",
                ])
            .Send("show NAME", "Show a schedule with its last run and its next occurrences.", HttpMethod.Get)
            .Send("pause NAME", "Skip occurrences until it is resumed.", HttpMethod.Post, "/pause", conditional)
            .Send("resume NAME", "End a pause.", HttpMethod.Post, "/resume", conditional)
            .Send("run NAME", "Add one run now.", HttpMethod.Post, "/run")
            .Send("delete NAME", "Delete a schedule, and keep its runs.", HttpMethod.Delete, flags: conditional)
            .Command;
    }

    private static async Task PutAsync(RemoteCall call)
    {
        var definition = new ScheduleDefinition
        {
            Portfolio = call.Require("portfolio"),
            Cron = call.Require("cron"),
            TimeZone = call.Take("time-zone") ?? "UTC",
            Days = OptionText.Choice<DayRule>("days", call.Take("days") ?? "both"),
            Sweep = SweepFlags.Parse(call.Flags),
        };
        var body = ClusterClient.Json(ScheduleWork.Added(definition, call.Flags));
        call.Print<Schedule>(await call.Client.JsonAsync(HttpMethod.Put, call.Path, body: body), Describe);
    }

    private static void Describe(TextWriter output, Schedule schedule)
    {
        var definition = schedule.Definition;
        output.WriteLine($"Saved {schedule.Name}, revision {schedule.Revision}.");
        output.WriteLine(
            $"Each run refits {definition.Portfolio}, and then starts: {ScheduleWording.Work(definition)}.");
        output.WriteLine(schedule.Paused ? "It is paused." : $"Next occurrences, in {definition.TimeZone}:");
        Array.ForEach(schedule.Upcoming, time => output.WriteLine($"  {ScheduleWording.Occurrence(time)}"));
        output.WriteWarnings(schedule.Warnings);
    }
}
