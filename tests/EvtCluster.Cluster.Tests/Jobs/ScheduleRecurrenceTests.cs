using System.Globalization;
using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Grains.Schedules;

namespace EvtCluster.Cluster.Tests;

/// <summary>When schedules fall due, against the calendar. No cluster is needed.</summary>
public sealed class ScheduleRecurrenceTests
{
    [Theory]
    // New York has 01:00 to 02:00 twice on 7 November 2027, from 05:00 and from 06:00 UTC.
    [InlineData("30 1 * * *", "America/New_York", "2027-11-07T03:00Z", "07 05:30, 08 06:30")]
    [InlineData("30 0-2 * * *", "America/New_York", "2027-11-07T03:00Z", "07 04:30, 07 05:30, 07 07:30, 08 05:30")]
    [InlineData("*/30 1 * * *", "America/New_York", "2027-11-07T03:00Z", "07 05:00, 07 05:30, 08 06:00")]
    [InlineData("0 1-23/2 * * *", "America/New_York", "2027-11-07T04:00Z", "07 05:00, 07 08:00")]
    // A schedule for every hour has no gap.
    [InlineData("30 * * * *", "America/New_York", "2027-11-07T05:00Z", "07 05:30, 07 06:30, 07 07:30")]
    [InlineData("@hourly", "America/New_York", "2027-11-07T04:30Z", "07 05:00, 07 06:00, 07 07:00")]
    // Dublin's winter time is the exception in the zone database, and Lord Howe repeats only half an hour.
    [InlineData("30 0-2 * * *", "Europe/Dublin", "2027-10-30T23:00Z", "30 23:30, 31 00:30, 31 02:30")]
    [InlineData("45 1-2 * * *", "Australia/Lord_Howe", "2027-04-03T14:00Z", "03 14:45, 03 16:15")]
    // It skips 02:00 to 03:00 on 14 March, so that run falls at the change.
    [InlineData("30 2 * * *", "America/New_York", "2027-03-13T12:00Z", "14 07:00, 15 06:30")]
    public void A_change_of_the_clocks_neither_drops_nor_repeats_a_time(
        string cron, string zone, string after, string due) =>
        AssertDue(due, Definition(cron) with { TimeZone = zone }, after);

    [Theory]
    // In August 2027 the 13th is a Friday, as are the 6th, 20th and 27th. The next such 13th is in October 2028.
    [InlineData("0 2 13 * FRI", DayRule.Both, "13 02:00, 13 02:00")]
    [InlineData("0 2 10 * FRI", DayRule.Either, "06 02:00, 10 02:00, 13 02:00, 20 02:00")]
    [InlineData("0 2 13 * FRI", DayRule.Either, "06 02:00, 13 02:00, 20 02:00")]
    [InlineData("0 2 */2 * FRI", DayRule.Either, "13 02:00, 27 02:00")]
    public void Both_days_must_match_unless_either_is_asked_for(string cron, DayRule days, string due) =>
        AssertDue(due, Definition(cron) with { Days = days }, "2027-08-01T00:00Z");

    [Theory]
    [InlineData("", "not a cron")]
    [InlineData("0 2 * *", "not a cron")]
    [InlineData("0 2 99 * FRI", "not a cron")]
    [InlineData("0 2 30 2 *", "never comes due")]
    public void An_expression_that_cannot_run_is_refused(string cron, string words)
    {
        var definition = Definition(cron) with { Days = DayRule.Either };

        var refusal = Assert.Throws<InputException>(() => new Recurrence(definition).Next(Time("2027-08-01T00:00Z")));

        Assert.Contains(words, refusal.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Missed_occurrences_are_one_run_which_is_no_edit()
    {
        var saved = ScheduleChanges.Defined(null, "night", Definition("0 2 * * *"), Time("2027-01-04T12:00Z"));

        var woken = saved.WithDueRun(Time("2027-01-08T09:00Z")).WithDueRun(Time("2027-01-08T09:01Z"));

        Assert.Equal(Time("2027-01-05T02:00Z"), Assert.Single(woken.Running).DueAt);
        Assert.Equal((Time("2027-01-09T02:00Z"), saved.Revision), (woken.NextRun, woken.Revision));
        Assert.NotEqual(saved.Revision, woken.WithPause(true, Time("2027-01-08T10:00Z")).Revision);
    }

    private static void AssertDue(string due, ScheduleDefinition definition, string after) => Assert.Equal(
        due.Split(", "),
        new Recurrence(definition).After(Time(after)).Take(due.Split(", ").Length)
            .Select(time => time.UtcDateTime.ToString("dd HH:mm", CultureInfo.InvariantCulture)));

    private static ScheduleDefinition Definition(string cron) => new() { Portfolio = "book", Cron = cron };

    private static DateTimeOffset Time(string text) => DateTimeOffset.Parse(text, CultureInfo.InvariantCulture);
}
