using System.Diagnostics;
using EvtCluster.Contracts;
using EvtCluster.Grains.Audit;
using EvtCluster.Grains.Schedules;
using EvtCluster.Grains.Silos;
using EvtCluster.Grains.Workers;
using EvtCluster.Storage.Documents;
using Microsoft.Extensions.Logging;
using Orleans.Concurrency;

namespace EvtCluster.Grains.Jobs;

/// <summary>A job's life: its start, cancellation, retry and end. <see cref="JobProgress"/> keeps its cells.</summary>
[GrainType("coordinator"), OnFrontend, Reentrant]
internal sealed class CoordinatorGrain(
    DocumentStore store, JobPlans plans, SiloRoster roster, ClusterSettings settings, ILogger<CoordinatorGrain> log)
    : Grain, ICoordinatorGrain, IJobControl, IRemindable, IDisposable
{
    private const string Reminder = "resume";

    private OwnDocument<Job> document = null!;
    private Task<JobProgress>? opening;
    private Task? solving;
    private Task? concluding;

    private string Id => this.GetPrimaryKeyString();

    private Job Job => document.Value ?? throw Names.NotFound("job", Id);

    private bool IsActive => document.Value is { HasEnded: false };

    public override async Task OnActivateAsync(CancellationToken cancellationToken)
    {
        document = new OwnDocument<Job>(store, DocumentKinds.Jobs, Id);
        await document.LoadAsync();
    }

    public async Task<Job> StartAsync(Job job)
    {
        if (document.Value is null)
        {
            using var span = ClusterMeters.Spans.StartActivity(
                "coordinate", ActivityKind.Internal, job.Origin.TraceParent);
            span?.SetTag("evt.job", Id).SetTag("evt.portfolio", job.Portfolio).SetTag("evt.cells", job.Total);
            job = job with { Origin = job.Origin with { TraceParent = span?.Id ?? job.Origin.TraceParent } };
            // The reminder comes first: one without a job removes itself, while a job without one could sleep for ever.
            await RemindAsync();
            await document.UpdateAsync((stored, changes) =>
            {
                changes.Record(
                    settings.Clock,
                    job.Origin.By,
                    $"{job.Kind.ToString().ToLowerInvariant()}.start",
                    Id,
                    $"portfolio {job.Portfolio}");
                return stored ?? job;
            });
        }

        Wake();
        return job.Origin.Reuse && Job.State is JobState.Failed or JobState.Cancelled
            ? await RetryAsync(job.Origin.By)
            : await GetStatusAsync();
    }

    public async Task<Job> GetStatusAsync()
    {
        if (Job.HasEnded)
        {
            return Job;
        }

        var board = (await OpenAsync()).Board;
        return Job.HasEnded ? Job : Tallied(Job, board) with
        {
            State = board.HasBegun ? JobState.Running : JobState.Queued,
            Waiting = board is { Running: 0, Waiting: > 0 } ? WhyWaiting() : null,
            SecondsLeft = board.SecondsLeft,
        };
    }

    public async Task<JobResult> GetResultAsync()
    {
        // The status is read first, so that a completed job never comes with fewer than all its cells.
        var status = await GetStatusAsync();
        return await (await OpenAsync()).ResultAsync(status);
    }

    public async Task<Job> CancelAsync(string by)
    {
        if (Job.HasEnded)
        {
            return Job.State == JobState.Cancelled
                ? Job
                : throw new RefusalException(Refusal.Conflict, $"The job {Id} has ended already.");
        }

        await EndAsync((await OpenAsync()).Board, JobState.Cancelled, (job, changes) =>
        {
            changes.Record(settings.Clock, by, "job.cancel", Id);
            return job;
        });
        return Job;
    }

    public async Task<Job> RetryAsync(string by)
    {
        if (Job.State == JobState.Completed)
        {
            throw new RefusalException(Refusal.Conflict, $"The job {Id} completed, so it has nothing to retry.");
        }

        var failed = (await OpenAsync()).Board.Failed.ToArray();
        await RemindAsync();
        await document.UpdateAsync((job, changes) =>
        {
            foreach (var cell in failed)
            {
                changes.Remove(DocumentKinds.Cells, JobCell.NameOf(Id, cell.Index));
            }

            changes.Record(settings.Clock, by, "job.retry", Id);
            return job is null ? null : job with { State = JobState.Queued, EndedAt = null, Failures = [] };
        });
        (opening, solving) = (null, null);
        Wake();
        return await GetStatusAsync();
    }

    public async Task<CellOffer> LeaseAsync(string worker)
    {
        var lease = IsActive ? await (await OpenAsync()).LeaseAsync(worker) : null;
        if (lease is null && IsActive)
        {
            // Idle workers keep asking, which repeats whatever step a store outage interrupted.
            Advance(await OpenAsync());
        }

        return new CellOffer(lease, JobHasEnded: !IsActive);
    }

    public async Task<bool> RenewAsync(int index, string worker) =>
        IsActive && (await OpenAsync()).Renew(index, worker);

    public async Task CompleteAsync(CellOutcome outcome)
    {
        if (IsActive)
        {
            var progress = await OpenAsync();
            await progress.RecordAsync([outcome]);
            Advance(progress);
        }
    }

    public async Task ReturnAsync(int index, string worker, string? failure)
    {
        if (IsActive)
        {
            await (await OpenAsync()).ReturnAsync(index, worker, failure);
            Wake();
        }
    }

    public async Task EraseAsync()
    {
        await document.UpdateAsync((_, changes) =>
        {
            changes.RemoveOwned(DocumentKinds.Cells, Id).RemoveOwned(DocumentKinds.WorstModels, Id)
                .RemoveOwned(DocumentKinds.Verdicts, Id);
            return null;
        });
        DeactivateOnIdle();
    }

    public async Task ReceiveReminder(string reminderName, TickStatus status)
    {
        if (!settings.ResumesStoredWork)
        {
            return;
        }

        if (IsActive)
        {
            Wake();
        }
        else if (await store.FindAsync(DocumentKinds.Jobs, Id) is { Value.HasEnded: false })
        {
            // A start whose commit was reported as failed went through after all.
            await document.LoadAsync();
        }
        else
        {
            await ForgetReminderAsync();
        }
    }

    public void Dispose() => document.Dispose();

    private static Job Tallied(Job job, CellBoard board) =>
        job with
        {
            Finished = board.Finished,
            Failures = [.. board.Failed.Select(cell => cell.Failure!).OrderBy(failure => failure.Index)],
        };

    private Task<JobProgress> OpenAsync() =>
        opening is { IsFaulted: false }
            ? opening
            : opening = JobProgress.OpenAsync(Job, store, plans, settings.LeaseTime);

    private void Wake()
    {
        if (IsActive)
        {
            log.InBackground($"Resuming job {Id}", WakeAsync());
        }

        async Task WakeAsync()
        {
            var progress = await OpenAsync();
            Advance(progress);
            if (IsActive)
            {
                await GrainFactory.Dispatcher().AnnounceAsync(JobNotice.Of(Job));
            }
        }
    }

    private void Advance(JobProgress progress)
    {
        if (solving is null or { IsFaulted: true })
        {
            log.InBackground($"The closed forms of job {Id}", solving = SolveAsync());
        }

        if (IsActive && progress.Board.Left == 0 && concluding is null or { IsCompleted: true })
        {
            log.InBackground($"Concluding job {Id}", concluding = ConcludeAsync(progress));
        }

        async Task SolveAsync()
        {
            await Task.Yield();
            await progress.SolveClosedFormsAsync(() => IsActive);
            Advance(progress);
        }
    }

    private async Task ConcludeAsync(JobProgress progress)
    {
        var (verdict, failure) = await progress.ConcludeAsync();
        var state = progress.Board.Failed.Count > 0 || failure is not null ? JobState.Failed : JobState.Completed;
        await EndAsync(progress.Board, state, (job, changes) =>
        {
            if (verdict is not null)
            {
                changes.Add(DocumentKinds.Verdicts, Id, verdict, owner: Id);
            }

            return failure is null ? job : job with { Failures = [failure] };
        });
    }

    private async Task EndAsync(CellBoard board, JobState state, Func<Job, Changes, Job> finish)
    {
        await document.UpdateAsync((job, changes) => job is { HasEnded: false }
            ? finish(Tallied(job, board) with { State = state, EndedAt = settings.Clock.GetUtcNow() }, changes)
            : job);
        if (document.Value is not { } ended)
        {
            return;
        }

        log.JobEnded(ended.Kind, Id, ended.Portfolio, ended.State);
        log.InBackground($"Removing the reminder of job {Id}", ForgetReminderAsync());
        if (ended.Origin.Schedule is { } schedule)
        {
            log.InBackground(
                $"Telling schedule {schedule}", GrainFactory.GetGrain<IScheduleControl>(schedule).AdvanceAsync());
        }
    }

    private string WhyWaiting() => (roster.SlotsMeeting(JobNotice.Of(Job).Demand), JobNotice.Of(Job).Demand) switch
    {
        (0, DeviceDemand.Gpu) =>
            "It demands a GPU, and no worker silo has one. Start one with 'evt serve --role worker --devices cuda:0'.",
        (0, _) => "No worker silo has a slot for it. Start one with 'evt serve --role worker'.",
        (var slots, _) => $"Waiting for its turn on the {slots} worker slot(s) that can run it.",
    };

    private Task<IGrainReminder> RemindAsync() =>
        this.RegisterOrUpdateReminder(Reminder, settings.ReminderPeriod, settings.ReminderPeriod);

    private async Task ForgetReminderAsync()
    {
        if (await this.GetReminder(Reminder) is { } reminder && !IsActive)
        {
            await this.UnregisterReminder(reminder);
        }
    }
}
