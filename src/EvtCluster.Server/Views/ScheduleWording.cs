using System.Globalization;
using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Grains.Schedules;

namespace EvtCluster.Server.Views;

/// <summary>Schedules as people read them.</summary>
internal static class ScheduleWording
{
    public static Warning[] Warnings(ScheduleDefinition definition) =>
        definition.Days == DayRule.Both && new Recurrence(definition).NamesBothDays
            ?
            [
                new Warning(
                    "both-days",
                    "A day is due only if it matches both the day of the month and the day of the week. "
                    + "In crontab either is enough: for that, give `days=either`."),
            ]
            : [];

    /// <summary>With its weekday and its offset, which are what people get wrong.</summary>
    public static string Occurrence(DateTimeOffset time) =>
        time.ToString("ddd yyyy-MM-dd HH:mm zzz", CultureInfo.InvariantCulture);

    public static string Work(ScheduleDefinition definition) => string.Join(
        ", ",
        definition.AllJobs().Select(job => JobPresentation.TitleOf(job).ToLowerInvariant()));
}
