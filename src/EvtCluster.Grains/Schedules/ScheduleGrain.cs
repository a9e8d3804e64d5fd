using EvtCluster.Contracts;
using EvtCluster.Grains.Audit;
using EvtCluster.Grains.Portfolios;
using EvtCluster.Grains.Silos;
using EvtCluster.Storage.Documents;
using Microsoft.Extensions.Logging;
using Orleans.Concurrency;

namespace EvtCluster.Grains.Schedules;

[Alias("evt.schedule-control")]
internal interface IScheduleControl : IGrainWithStringKey
{
    /// <summary>Starts whatever is due and ends whatever has finished, in the background.</summary>
    [Alias("Advance")]
    Task AdvanceAsync();
}

/// <summary>
/// A reminder ticks each minute and the grain compares the clock with the stored next occurrence. A run is stored, and
/// that occurrence moved on, in one write before any work starts: so neither a restart nor a change of the clock
/// repeats or loses one.
/// </summary>
[GrainType("schedule"), OnFrontend, Reentrant]
internal sealed class ScheduleGrain(
    DocumentStore store, ClusterSettings settings, ClusterMeters meters, ILogger<ScheduleGrain> log)
    : Grain, IScheduleGrain, IScheduleControl, IRemindable, IDisposable
{
    /// <summary>
    /// With this many runs unfinished, as when there is no worker, further occurrences count as missed.
    /// </summary>
    public const int MaxRunning = 8;

    private const string Reminder = "tick";

    private OwnDocument<Schedule> document = null!;
    private bool advancing;
    private bool askedAgain;

    private string Name => this.GetPrimaryKeyString();

    private Schedule Schedule => document.Value ?? throw Names.NotFound("schedule", Name);

    private DateTimeOffset Now => settings.Clock.GetUtcNow();

    public override Task OnActivateAsync(CancellationToken cancellationToken)
    {
        document = new OwnDocument<Schedule>(store, DocumentKinds.Schedules, Name);
        return document.LoadAsync();
    }

    public async Task<Schedule> PutAsync(ScheduleDefinition definition, string by)
    {
        Names.Checked("schedule", Name);
        var next = Recurrence.Next(definition, Now);
        await GrainFactory.GetGrain<IPortfolioControl>(Names.Checked("portfolio", definition.Portfolio))
            .CheckAsync(definition);
        // Ticks fall just after each whole period, which is when cron occurrences do.
        var period = settings.ReminderPeriod;
        await this.RegisterOrUpdateReminder(
            Reminder, (period * 1.02) - TimeSpan.FromTicks(Now.UtcTicks % period.Ticks), period);
        await document.UpdateAsync((stored, changes) =>
        {
            if (stored is not null && stored.Definition.Portfolio != definition.Portfolio)
            {
                throw new RefusalException(
                    Refusal.Conflict, $"The schedule '{Name}' belongs to another portfolio. Choose another name.");
            }

            changes.Record(settings.Clock, by, stored is null
                ? "schedule.create"
                : "schedule.change", Name, $"{definition.Cron} {definition.TimeZone}");
            var keepsTiming = stored is not null
                && (stored.Paused
                    || (stored.Definition.Cron, stored.Definition.TimeZone) == (definition.Cron, definition.TimeZone));
            return (stored ?? new Schedule { Name = Name, Definition = definition }) with
            {
                Definition = definition,
                NextRun = keepsTiming ? stored!.NextRun : next,
            };
        });
        return Schedule;
    }

    public Task<Schedule> GetAsync() => Task.FromResult(Schedule);

    public Task<Schedule> SetPausedAsync(bool paused, string by) =>
        ChangeAsync(by, paused ? "schedule.pause" : "schedule.resume", schedule =>
        schedule.Paused == paused
            ? schedule
            : schedule with { Paused = paused, NextRun = paused ? null : Recurrence.Next(schedule.Definition, Now) });

    public async Task<Schedule> RunNowAsync(string by)
    {
        var changed = await ChangeAsync(by, "schedule.run", schedule => schedule.Running.Length < MaxRunning
            ? WithRun(schedule, Now)
            : throw new RefusalException(
                Refusal.Conflict,
                $"The schedule '{Name}' has {MaxRunning} unfinished runs. Wait, or cancel their sweeps."));
        await AdvanceAsync();
        return changed;
    }

    public async Task DeleteAsync(string by)
    {
        await RecordedUpdateAsync(by, "schedule.delete", _ => null);
        await ForgetReminderAsync();
    }

    public Task ReceiveReminder(string reminderName, TickStatus status) =>
        settings.ResumesStoredWork ? AdvanceAsync() : Task.CompletedTask;

    public Task AdvanceAsync()
    {
        askedAgain = true;
        if (!advancing)
        {
            log.InBackground($"Running schedule {Name}", AdvanceWhileAskedAsync());
        }

        return Task.CompletedTask;
    }

    public void Dispose() => document.Dispose();

    private async Task AdvanceWhileAskedAsync()
    {
        advancing = true;
        try
        {
            while (askedAgain)
            {
                askedAgain = false;
                await BeginDueRunAsync();
                foreach (var run in document.Value?.Running ?? [])
                {
                    await AdvanceRunAsync(run);
                }
            }
        }
        finally
        {
            advancing = false;
        }
    }

    private async Task BeginDueRunAsync()
    {
        var now = Now;
        TimeSpan? lateness = null;
        await document.UpdateAsync((schedule, _) =>
        {
            if (schedule is not { NextRun: { } due, Running.Length: < MaxRunning } || due > now)
            {
                return schedule;
            }

            lateness = now - due;
            // Counting on from now folds all missed occurrences into this one run.
            return WithRun(schedule, due) with { NextRun = Recurrence.Next(schedule.Definition, now) };
        });
        if (lateness is { } late)
        {
            meters.Lateness.Record(late.TotalSeconds);
        }
    }

    private async Task AdvanceRunAsync(PortfolioRun run)
    {
        var advanced = await new RunSteps(GrainFactory, Schedule.Definition).AdvanceAsync(run);
        await document.UpdateAsync((schedule, _) => schedule is null || advanced == run ? schedule : schedule with
        {
            Running = [.. schedule.Running.Select(other => other.Id == run.Id ? advanced : other)
                .Where(other => other.EndedAt is null)],
            LastRun = advanced.EndedAt is null || schedule.LastRun?.StartedAt > advanced.StartedAt
                ? schedule.LastRun
                : advanced,
        });
    }

    private Schedule WithRun(Schedule schedule, DateTimeOffset due) => schedule with
    {
        Running =
        [
            .. schedule.Running,
            new PortfolioRun
            {
                Id = Names.NewId(),
                Portfolio = schedule.Definition.Portfolio,
                Schedule = Name,
                DueAt = due,
                StartedAt = Now,
            },
        ],
    };

    private async Task<Schedule> ChangeAsync(string by, string action, Func<Schedule, Schedule> change)
    {
        await RecordedUpdateAsync(by, action, change);
        return Schedule;
    }

    private Task RecordedUpdateAsync(string by, string action, Func<Schedule, Schedule?> change) =>
        document.UpdateAsync((stored, changes) =>
    {
        changes.Record(settings.Clock, by, action, Name);
        return change(stored ?? throw Names.NotFound("schedule", Name));
    });

    private async Task ForgetReminderAsync()
    {
        if (await this.GetReminder(Reminder) is { } reminder && document.Value is null)
        {
            await this.UnregisterReminder(reminder);
        }
    }
}
