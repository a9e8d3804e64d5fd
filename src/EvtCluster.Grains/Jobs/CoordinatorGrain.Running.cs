using EvtCluster.Contracts;
using EvtCluster.Grains.Schedules;
using EvtCluster.Grains.Silos;
using EvtCluster.Grains.Workers;
using EvtCluster.Storage.Documents;

namespace EvtCluster.Grains.Jobs;

// What a job does unasked: it wakes, solves its closed forms, concludes and ends.
internal sealed partial class CoordinatorGrain
{
    private const string Reminder = "resume";

    private Task<JobProgress>? opening;
    private Task solving = Task.CompletedTask;
    private Task concluding = Task.CompletedTask;
    private bool mustSolve;

    public async Task ReceiveReminder(string reminderName, TickStatus status)
    {
        if (!settings.ResumesStoredWork)
        {
            return;
        }

        if (await document.CurrentAsync() is not { HasEnded: false } job)
        {
            await ForgetReminderAsync();
        }
        else if (opening is null && await store.FindAsync(DocumentKinds.Portfolios, job.Portfolio) is null)
        {
            // Its portfolio's deletion was cut short.
            await EraseAsync();
        }
        else
        {
            Wake();
        }
    }

    public void Dispose()
    {
        if (opening is { IsCompletedSuccessfully: true })
        {
            opening.Result.Dispose();
        }

        document.Dispose();
    }

    /// <returns>Null unless the job is unfinished.</returns>
    private async Task<JobProgress?> ProgressAsync()
    {
        if (!IsActive)
        {
            return null;
        }

        if (opening is null or { IsFaulted: true })
        {
            (opening, mustSolve) = (JobProgress.OpenAsync(document, store, plans, settings), true);
        }

        return await opening is { IsClosed: false } progress ? progress : await ProgressAsync();
    }

    private void Wake()
    {
        log.InBackground($"Resuming job {Id}", WakeAsync());

        async Task WakeAsync()
        {
            if (await ProgressAsync() is { } progress)
            {
                Advance(progress);
                await GrainFactory.Dispatcher().AnnounceAsync(JobNotice.Of(Job));
            }
        }
    }

    private void Advance(JobProgress progress)
    {
        if (progress.IsClosed)
        {
            return;
        }

        if (solving.IsCompleted && (mustSolve || !solving.IsCompletedSuccessfully))
        {
            log.InBackground($"The closed forms of job {Id}", solving = SolveAsync());
        }

        if (concluding.IsCompleted && progress is { Board.Left: 0 } or { Stoppage: not null })
        {
            log.InBackground($"Concluding job {Id}", concluding = ConcludeAsync(progress));
        }
    }

    private async Task SolveAsync()
    {
        await Task.Yield();
        do
        {
            // A retry meanwhile asks for another round, perhaps of a job that was cancelled and opened again.
            var progress = await ProgressAsync();
            mustSolve = false;
            if (progress is not null)
            {
                await progress.SolveClosedFormsAsync(workers);
                Advance(progress);
            }
        }
        while (mustSolve);
    }

    private async Task ConcludeAsync(JobProgress progress)
    {
        var isSound = progress is { Stoppage: null, Board.Failures: [] };
        var (verdict, failure) = isSound ? await progress.ConcludeAsync(workers) : (null, progress.Stoppage);
        await changing.RunAsync(async () =>
        {
            // Meanwhile it may have been cancelled, or its failed cells queued again.
            var isRetried = !isSound && progress is { Stoppage: null, Board: { Left: > 0 } or { Failures: [] } };
            if (!progress.IsClosed && !isRetried)
            {
                await EndAsync(progress, Concluded);
            }
        });

        Job Concluded(Job job, Changes changes)
        {
            if (verdict is not null)
            {
                changes.Add(DocumentKinds.Verdicts, Id, verdict.ToField(), owner: Id);
            }

            CellFailure[] failures = failure is null ? job.Failures : [.. job.Failures, failure];
            return job with { State = failures is [] ? JobState.Completed : JobState.Failed, Failures = failures };
        }
    }

    /// <param name="finish">Sets the state in which it ends.</param>
    private async Task EndAsync(JobProgress progress, Func<Job, Changes, Job> finish)
    {
        var (board, now) = (progress.Board, settings.Clock.GetUtcNow());
        await CloseAfterAsync(progress, () => document.UpdateAsync((job, changes) => job is { HasEnded: false }
            ? finish(job with { Finished = board.Finished, Failures = board.Failures, EndedAt = now }, changes)
            : job));
        if (document.Value is not { } ended)
        {
            return;
        }

        log.JobEnded(ended.Kind, Id, ended.Portfolio, ended.State);
        log.InBackground($"Removing the reminder of job {Id}", ForgetReminderAsync());
        if (ended.Origin.Schedule is { } schedule)
        {
            var told = GrainFactory.GetGrain<IScheduleControl>(schedule).AdvanceAsync();
            log.InBackground($"Telling schedule {schedule}", told);
        }
    }

    private Task CloseAfterAsync(JobProgress progress, Func<Task> lastWrite) => progress.BetweenCellsAsync(async () =>
    {
        await lastWrite();
        opening = null;
        progress.Dispose();
    });

    private Task<IGrainReminder> RemindAsync() =>
        this.RegisterOrUpdateReminder(Reminder, settings.ReminderPeriod, settings.ReminderPeriod);

    // In line with starts and retries, which set the reminder before they store the job.
    private Task ForgetReminderAsync() => changing.RunAsync(async () =>
    {
        if (!IsActive && await this.GetReminder(Reminder) is { } reminder)
        {
            await this.UnregisterReminder(reminder);
        }
    });
}
