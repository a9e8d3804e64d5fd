using Cronos;
using EvtCluster.Contracts;
using EvtCluster.Extremes;

namespace EvtCluster.Grains.Schedules;

/// <summary>
/// When a schedule is due. A time that the clocks skip in spring falls at the change. One that they repeat in autumn
/// falls once, unless the schedule is for every hour, which the repeated hour also is.
/// </summary>
internal sealed class Recurrence
{
    private const int Hour = 1, DayOfMonth = 2, DayOfWeek = 4, FieldCount = 5;

    private readonly ScheduleDefinition definition;
    private readonly TimeZoneInfo zone;
    private readonly string[] fields;
    private readonly CronExpression[] alternatives;

    /// <exception cref="InputException">The expression or the zone cannot be read.</exception>
    public Recurrence(ScheduleDefinition definition)
    {
        this.definition = definition;
        zone = TimeZoneInfo.TryFindSystemTimeZoneById(definition.TimeZone ?? "", out var found)
            ? found
            : throw new InputException(
                $"The time zone '{definition.TimeZone}' is unknown. Give an IANA name, such as Europe/London or UTC.");
        fields = (definition.Cron ?? "").Split(default(char[]), StringSplitOptions.RemoveEmptyEntries);
        alternatives = NamesBothDays && definition.Days == DayRule.Either
            ? [Parse(With(DayOfMonth, "*")), Parse(With(DayOfWeek, "*"))]
            : [Parse(fields)];
    }

    /// <summary>Whether it limits both the day of the month and the day of the week.</summary>
    // As in crontab, a field that starts with a star does not count, even with a step.
    public bool NamesBothDays => fields.Length == FieldCount
        && fields[DayOfMonth][0] is not ('*' or '?')
        && fields[DayOfWeek][0] is not ('*' or '?');

    private bool IsForEveryHour => fields.Length == FieldCount
        ? fields[Hour] is "*" or "?" or "*/1"
        : fields[0].ToLowerInvariant() is "@hourly" or "@every_minute";

    /// <exception cref="InputException">It never comes due.</exception>
    public DateTimeOffset Next(DateTimeOffset after) => After(after).Take(1).ToArray() is [var next]
        ? next
        : throw new InputException(
            $"The cron expression '{definition.Cron}' never comes due. Check its day and month.");

    /// <summary>The occurrences in order, each with the offset that the schedule's zone has then.</summary>
    public IEnumerable<DateTimeOffset> After(DateTimeOffset time)
    {
        while (alternatives.Min(cron => cron.GetNextOccurrence(time, zone)) is { } next)
        {
            time = next;
            if (IsForEveryHour || !IsRepeated(next))
            {
                yield return next;
            }
        }
    }

    private bool IsRepeated(DateTimeOffset time) =>
        zone.IsAmbiguousTime(time) && zone.GetUtcOffset(time) < zone.GetAmbiguousTimeOffsets(time).Max();

    private string[] With(int place, string field) => [.. fields[..place], field, .. fields[(place + 1)..]];

    private CronExpression Parse(string[] parts) =>
        parts.Length > 0 && CronExpression.TryParse(string.Join(' ', parts), out var cron)
            ? cron
            : throw new InputException(
                $"'{definition.Cron}' is not a cron expression. "
                + "Give minute, hour, day, month and weekday, such as '30 2 * * MON-FRI'.");
}
