using System.Diagnostics;
using EvtCluster.Contracts;
using EvtCluster.Grains.Audit;
using EvtCluster.Grains.Silos;
using EvtCluster.Grains.Workers;
using EvtCluster.Storage.Documents;
using Microsoft.Extensions.Logging;
using Orleans.Concurrency;

namespace EvtCluster.Grains.Jobs;

/// <summary>
/// What a job is asked: to start, stop, try again and report. <see cref="JobProgress"/> keeps its cells.
/// </summary>
// An unfinished job is kept awake by its reminder, and a night's finished ones need not stay with their results.
[GrainType("coordinator"), OnFrontend, Reentrant, CollectionAgeLimit(Minutes = 3)]
internal sealed partial class CoordinatorGrain(
    DocumentStore store,
    JobPlans plans,
    WorkerPool workers,
    SiloRoster roster,
    ClusterSettings settings,
    ILogger<CoordinatorGrain> log)
    : Grain, ICoordinatorGrain, IJobControl, IRemindable, IDisposable
{
    private readonly OneAtATime changing = new();
    private OwnDocument<Job> document = null!;
    private JobResult? lastResult;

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
        await changing.RunAsync(() => document.Value is null ? StoreAsync(job) : Task.CompletedTask);
        Wake();
        return job.Origin.Reuse && Job.State is JobState.Failed or JobState.Cancelled
            ? await RetryAsync(job.Origin.By)
            : await GetStatusAsync();
    }

    public async Task<Job> GetStatusAsync() => StatusOf(await ProgressAsync());

    public async Task<JobResult> GetResultAsync()
    {
        var progress = await ProgressAsync();
        var status = StatusOf(progress);
        var result = lastResult;
        if (result is null || StageOf(result.Job) != StageOf(status))
        {
            var records = new JobRecords(store, Id, status.HasEnded ? null : progress?.Board.Cells.ToArray());
            lastResult = result = await Task.Run(() => status.Kind.Descriptor().ResultAsync(status, records));
        }

        return result with { Job = status };

        static (DateTimeOffset, JobState, int) StageOf(Job job) => (job.CreatedAt, job.State, job.Finished);
    }

    public Task<Job> CancelAsync(string by) => changing.RunAsync(async () =>
    {
        if (await ProgressAsync() is { } progress)
        {
            await EndAsync(progress, (job, changes) =>
            {
                changes.Record(settings.Clock, by, "job.cancel", Id);
                return job with { State = JobState.Cancelled };
            });
        }

        return Job.State == JobState.Cancelled
            ? Job
            : throw new RefusalException(Refusal.Conflict, $"The job {Id} has ended already.");
    });

    public Task<Job> RetryAsync(string by) => changing.RunAsync(async () =>
    {
        if (Job.State == JobState.Completed)
        {
            throw new RefusalException(Refusal.Conflict, $"The job {Id} completed, so it has nothing to retry.");
        }

        await (await ProgressAsync() is { } progress ? RequeueFailuresAsync(progress, by) : ReopenAsync(by));
        Wake();
        return await GetStatusAsync();
    });

    public async Task<CellOffer> LeaseAsync(string worker)
    {
        if (await ProgressAsync() is not { } progress)
        {
            return new CellOffer(null, JobHasEnded: true);
        }

        var lease = await progress.LeaseAsync(worker);
        // Idle workers keep asking, which repeats whatever step a store outage interrupted.
        Advance(progress);
        return new CellOffer(lease, JobHasEnded: false);
    }

    public async Task<bool> RenewAsync(int[] indexes, string worker) =>
        await ProgressAsync() is { } progress && progress.Renew(indexes, worker);

    public async Task DeliverAsync(LeaseOutcome outcome)
    {
        if (await ProgressAsync() is { } progress)
        {
            await progress.AcceptAsync(outcome);
            Advance(progress);
            if (outcome.Undone.Length > 0)
            {
                Wake();
            }
        }
    }

    public Task EraseAsync() => changing.RunAsync(async () =>
    {
        await (await ProgressAsync() is { } progress ? CloseAfterAsync(progress, RemoveAsync) : RemoveAsync());
        DeactivateOnIdle();

        Task RemoveAsync() => document.UpdateAsync((_, changes) =>
        {
            changes
                .RemoveOwned(DocumentKinds.Cells, Id)
                .RemoveOwned(DocumentKinds.WorstModels, Id)
                .RemoveOwned(DocumentKinds.Verdicts, Id);
            return null;
        });
    });

    private async Task StoreAsync(Job job)
    {
        using var span = ClusterMeters.Spans.StartActivity("coordinate", ActivityKind.Internal, job.Origin.TraceParent);
        span?.SetTag("evt.job", Id).SetTag("evt.portfolio", job.Portfolio).SetTag("evt.cells", job.Total);
        job = job with { Origin = job.Origin with { TraceParent = span?.Id ?? job.Origin.TraceParent } };
        // The reminder comes first: one without a job removes itself, while a job without one could sleep for ever.
        await RemindAsync();
        await document.UpdateAsync((stored, changes) =>
        {
            var action = $"{job.Kind.Descriptor().Name}.start";
            changes
                .RequireExists(
                    DocumentKinds.Portfolios, job.Portfolio, () => Names.NotFound("portfolio", job.Portfolio))
                .Record(settings.Clock, job.Origin.By, action, Id, $"portfolio {job.Portfolio}");
            return stored ?? job;
        });
    }

    /// <summary>The cells that are running keep their leases.</summary>
    private Task RequeueFailuresAsync(JobProgress progress, string by) => progress.BetweenCellsAsync(async () =>
    {
        await store.CommitAsync(Retrying(new Changes(), progress.Board.Failures, by));
        progress.Board.ForgetFailures();
        mustSolve = true;
    });

    private async Task ReopenAsync(string by)
    {
        await RemindAsync();
        await document.UpdateAsync((job, changes) =>
        {
            Retrying(changes, job?.Failures ?? [], by);
            return job is null ? null : job with { State = JobState.Queued, EndedAt = null, Failures = [] };
        });
    }

    private Changes Retrying(Changes changes, CellFailure[] failures, string by)
    {
        Array.ForEach(failures, failure => changes.Remove(DocumentKinds.Cells, JobCell.NameOf(Id, failure.Index)));
        return changes.Record(settings.Clock, by, "job.retry", Id);
    }

    private Job StatusOf(JobProgress? progress)
    {
        if (Job.HasEnded || progress is not { Board: var board })
        {
            return Job;
        }

        return Job with
        {
            State = board.HasBegun ? JobState.Running : JobState.Queued,
            Finished = board.Finished,
            Failures = board.Failures,
            Waiting = board is { Running: 0, Waiting: > 0 } ? WhyWaiting(JobNotice.Of(Job).Demand) : null,
            SecondsLeft = board.SecondsLeft,
        };
    }

    private string WhyWaiting(DeviceDemand demand) => (roster.SlotsMeeting(demand), demand) switch
    {
        (0, DeviceDemand.Gpu) => "It demands a GPU, and no worker silo has one. "
            + "Start one with 'evt serve --role worker --devices cuda:0'.",
        (0, _) => "No worker silo has a slot for it. Start one with 'evt serve --role worker'.",
        (var slots, _) => $"Waiting for its turn on the {slots} worker slot(s) that can run it.",
    };
}
