using Cronos;
using EvtCluster.Contracts;
using EvtCluster.Extremes;

namespace EvtCluster.Grains.Schedules;

/// <summary>
/// When a schedule is due. A time that the clocks skip in spring falls at the change; one that they repeat in autumn
/// falls once.
/// </summary>
internal static class Recurrence
{
    public static DateTimeOffset Next(ScheduleDefinition definition, DateTimeOffset after)
    {
        if (!TimeZoneInfo.TryFindSystemTimeZoneById(definition.TimeZone ?? "", out var zone))
        {
            throw new InputException(
                $"The time zone '{definition.TimeZone}' is unknown. Give an IANA name, such as Europe/London or UTC.");
        }

        if (string.IsNullOrWhiteSpace(definition.Cron) || !CronExpression.TryParse(definition.Cron, out var cron))
        {
            throw new InputException(
                $"'{definition.Cron}' is not a cron expression. "
                + "Give minute, hour, day, month and weekday, such as '30 2 * * MON-FRI'.");
        }

        return cron.GetNextOccurrence(after, zone)?.ToUniversalTime()
            ?? throw new InputException(
                $"The cron expression '{definition.Cron}' never comes due. Check its day and month.");
    }
}
