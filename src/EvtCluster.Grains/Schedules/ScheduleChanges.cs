using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Grains.Writes;

namespace EvtCluster.Grains.Schedules;

/// <summary>What edits and the passing of time do to a schedule. Only edits give it a new revision.</summary>
internal static class ScheduleChanges
{
    /// <summary>With this many runs unfinished, as when there is no worker, further occurrences are missed.</summary>
    public const int MaxRunning = 8;

    public const int MaxFurtherJobs = 10;

    private const int UpcomingShown = 5;

    public static Schedule Defined(Schedule? stored, string name, ScheduleDefinition definition, DateTimeOffset now)
    {
        if (stored is not null && stored.Definition.Portfolio != definition.Portfolio)
        {
            throw new RefusalException(
                Refusal.Conflict, $"The schedule '{name}' belongs to another portfolio. Choose another name.");
        }

        var keepsTiming = stored is not null && (stored.Paused || TimingOf(stored.Definition) == TimingOf(definition));
        return (stored ?? new Schedule { Name = name, Definition = definition }) with
        {
            Definition = definition,
            NextRun = keepsTiming ? stored!.NextRun : NextAfter(definition, now),
            Revision = Revisions.New(),
        };

        static (string, string, DayRule) TimingOf(ScheduleDefinition of) => (of.Cron, of.TimeZone, of.Days);
    }

    /// <summary>Refuses what is wrong whatever the portfolio.</summary>
    public static void Check(ScheduleDefinition definition, DateTimeOffset now)
    {
        Names.Checked("portfolio", definition.Portfolio);
        NextAfter(definition, now);
        if (definition.Jobs is { } jobs && (jobs.Length > MaxFurtherJobs || jobs.Contains(null)))
        {
            throw new InputException($"Give `jobs` at most {MaxFurtherJobs} entries, each with its kind.");
        }

        if (definition.AllJobs().Any(job => job.Flags?.ContainsValue(null!) == true))
        {
            throw new InputException("An option of a job is null. Give it a value, or leave it out.");
        }
    }

    public static Schedule WithPause(this Schedule schedule, bool paused, DateTimeOffset now)
    {
        if (schedule.Paused == paused)
        {
            return schedule;
        }

        DateTimeOffset? next = paused ? null : NextAfter(schedule.Definition, now);
        return schedule with { Paused = paused, NextRun = next, Revision = Revisions.New() };
    }

    /// <summary>Counting on from now folds all missed occurrences into one run.</summary>
    public static Schedule WithDueRun(this Schedule schedule, DateTimeOffset now) =>
        schedule is { NextRun: { } due, Running.Length: < MaxRunning } && due <= now
            ? schedule.WithRun(due, now) with { NextRun = NextAfter(schedule.Definition, now) }
            : schedule;

    public static Schedule WithRun(this Schedule schedule, DateTimeOffset due, DateTimeOffset now)
    {
        if (schedule.Running.Length >= MaxRunning)
        {
            throw new RefusalException(
                Refusal.Conflict,
                $"The schedule '{schedule.Name}' has {MaxRunning} unfinished runs. Wait, or cancel their sweeps.");
        }

        var run = new PortfolioRun
        {
            Id = Names.NewId(),
            Portfolio = schedule.Definition.Portfolio,
            Schedule = schedule.Name,
            DueAt = due,
            StartedAt = now,
        };
        return schedule with { Running = [.. schedule.Running, run] };
    }

    /// <summary>A run of an earlier schedule of the same name changes nothing.</summary>
    public static Schedule WithAdvanced(this Schedule schedule, PortfolioRun run)
    {
        if (schedule.Running.All(other => other.Id != run.Id))
        {
            return schedule;
        }

        var runs = schedule.Running.Select(other => other.Id == run.Id ? run : other);
        return schedule with
        {
            Running = [.. runs.Where(other => other.EndedAt is null)],
            LastRun = run.EndedAt is null || schedule.LastRun?.StartedAt > run.StartedAt ? schedule.LastRun : run,
        };
    }

    /// <summary>Adds the next few occurrences, which follow from the rest and so are not stored.</summary>
    public static Schedule WithUpcoming(this Schedule schedule) => schedule.NextRun is { } next
        ? schedule with
        {
            Upcoming = [.. new Recurrence(schedule.Definition).After(next.AddTicks(-1)).Take(UpcomingShown)],
        }
        : schedule;

    private static DateTimeOffset NextAfter(ScheduleDefinition definition, DateTimeOffset now) =>
        new Recurrence(definition).Next(now).ToUniversalTime();
}
