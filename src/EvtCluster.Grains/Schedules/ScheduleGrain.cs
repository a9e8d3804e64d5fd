using EvtCluster.Contracts;
using EvtCluster.Grains.Audit;
using EvtCluster.Grains.Jobs;
using EvtCluster.Grains.Silos;
using EvtCluster.Grains.Writes;
using EvtCluster.Storage.Documents;
using Microsoft.Extensions.Logging;
using Orleans.Concurrency;

namespace EvtCluster.Grains.Schedules;

/// <summary>
/// A reminder ticks each minute and the grain compares the clock with the stored next occurrence. A run is stored, and
/// that occurrence moved on, in one write before any work starts: so neither a restart nor a change of the clock
/// repeats or loses one.
/// </summary>
[GrainType("schedule"), OnFrontend, Reentrant]
internal sealed class ScheduleGrain(
    DocumentStore store,
    JobLauncher launcher,
    RunSteps steps,
    ClusterSettings settings,
    ClusterMeters meters,
    ILogger<ScheduleGrain> log)
    : Grain, IScheduleGrain, IScheduleControl, IRemindable, IDisposable
{
    private const string Reminder = "tick";

    // The reminder is set before the schedule is stored, and must not be removed in between.
    private readonly OneAtATime reminding = new();
    private OwnDocument<Schedule> document = null!;
    private bool advancing;
    private bool askedAgain;

    private string Name => this.GetPrimaryKeyString();

    private DateTimeOffset Now => settings.Clock.GetUtcNow();

    public override Task OnActivateAsync(CancellationToken cancellationToken)
    {
        document = new OwnDocument<Schedule>(store, DocumentKinds.Schedules, Name);
        return document.LoadAsync();
    }

    public Task<Schedule> PutAsync(ScheduleDefinition definition, string by) =>
        PutAsync(definition, new WriteConditions(by));

    public Task<Schedule> SetPausedAsync(bool paused, string by) => SetPausedAsync(paused, new WriteConditions(by));

    public Task<Schedule> RunNowAsync(string by) => RunNowAsync(new WriteConditions(by));

    public Task DeleteAsync(string by) => DeleteAsync(new WriteConditions(by));

    public async Task<Schedule> GetAsync() =>
        (await document.CurrentAsync() ?? throw Names.NotFound("schedule", Name)).WithUpcoming();

    public async Task<Schedule> PutAsync(ScheduleDefinition definition, WriteConditions conditions)
    {
        Names.Checked("schedule", Name);
        ScheduleChanges.Check(definition, Now);
        conditions.RequirePortfolio(definition.Portfolio);
        await launcher.CheckAsync(definition);
        Schedule? saved = null;
        await reminding.RunAsync(async () =>
        {
            await RemindAsync();
            await document.UpdateAsync((stored, changes) =>
            {
                Require(conditions, stored);
                var (portfolio, action) =
                    (definition.Portfolio, stored is null ? "schedule.create" : "schedule.change");
                var timing = $"{definition.Cron} {definition.TimeZone}";
                changes
                    .RequireExists(DocumentKinds.Portfolios, portfolio, () => Names.NotFound("portfolio", portfolio))
                    .Record(settings.Clock, conditions.By, action, Name, timing, stored?.Definition, definition);
                return saved = ScheduleChanges.Defined(stored, Name, definition, Now);
            });
        });
        return saved!.WithUpcoming();
    }

    public async Task<Schedule> SetPausedAsync(bool paused, WriteConditions conditions)
    {
        var action = paused ? "schedule.pause" : "schedule.resume";
        return (await ChangeAsync(conditions, action, schedule => schedule.WithPause(paused, Now)))!;
    }

    public async Task<Schedule> RunNowAsync(WriteConditions conditions)
    {
        var changed = await ChangeAsync(conditions, "schedule.run", schedule => schedule.WithRun(Now, Now));
        await AdvanceAsync();
        return changed!;
    }

    public async Task DeleteAsync(WriteConditions conditions)
    {
        await ChangeAsync(conditions, "schedule.delete", _ => null);
        await ForgetReminderAsync();
    }

    public async Task EraseAsync(string portfolio, string by)
    {
        await document.UpdateAsync((stored, changes) =>
        {
            changes.Record(settings.Clock, by, "schedule.delete", Name);
            return stored?.Definition.Portfolio == portfolio ? null : stored;
        });
        await ForgetReminderAsync();
    }

    public async Task ReceiveReminder(string reminderName, TickStatus status)
    {
        if (settings.ResumesStoredWork)
        {
            await (await document.CurrentAsync() is null ? ForgetReminderAsync() : AdvanceAsync());
        }
    }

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
                if (document.Value is { } schedule)
                {
                    await Task.WhenAll(schedule.Running.Select(run => AdvanceRunAsync(run, schedule.Definition)));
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
        PortfolioRun? begun = null;
        await document.UpdateAsync((stored, _) =>
        {
            var schedule = stored?.WithDueRun(now);
            begun = ReferenceEquals(schedule, stored) ? null : schedule!.Running[^1];
            return schedule;
        });
        if (begun is not null)
        {
            meters.Lateness.Record((now - begun.DueAt).TotalSeconds);
        }
    }

    private async Task AdvanceRunAsync(PortfolioRun run, ScheduleDefinition definition)
    {
        var advanced = await steps.AdvanceAsync(run, definition);
        if (!ReferenceEquals(advanced, run))
        {
            await document.UpdateAsync((schedule, _) => schedule?.WithAdvanced(advanced));
        }
    }

    private void Require(WriteConditions conditions, Schedule? stored)
    {
        conditions.RequireRight(stored is null || conditions.Covers(stored.Definition.Portfolio));
        conditions.RequireRevision("schedule", Name, stored?.Revision);
    }

    /// <returns>The schedule as this change left it, whatever came after.</returns>
    private async Task<Schedule?> ChangeAsync(
        WriteConditions conditions, string action, Func<Schedule, Schedule?> change)
    {
        Schedule? changed = null;
        await document.UpdateAsync((stored, changes) =>
        {
            Require(conditions, stored ?? throw Names.NotFound("schedule", Name));
            changed = change(stored);
            changes.Record(
                settings.Clock, conditions.By, action, Name, before: stored.Definition, after: changed?.Definition);
            return changed;
        });
        return changed?.WithUpcoming();
    }

    // Ticks fall just after each whole period, which is when cron occurrences do.
    private Task<IGrainReminder> RemindAsync()
    {
        var period = settings.ReminderPeriod;
        var first = (period * 1.02) - TimeSpan.FromTicks(Now.UtcTicks % period.Ticks);
        return this.RegisterOrUpdateReminder(Reminder, first, period);
    }

    private Task ForgetReminderAsync() => reminding.RunAsync(async () =>
    {
        if (document.Value is null && await this.GetReminder(Reminder) is { } reminder)
        {
            await this.UnregisterReminder(reminder);
        }
    });
}
