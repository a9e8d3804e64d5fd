using System.Diagnostics;
using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Grains.Silos;
using EvtCluster.Grains.Workers;
using EvtCluster.Storage.Documents;

namespace EvtCluster.Grains.Jobs;

/// <summary>
/// Keeps an unfinished job's <see cref="CellBoard"/> in step with the store: a cell counts as ended only once it is
/// durable, and none is stored after the job's end.
/// </summary>
internal sealed class JobProgress(
    Job job, JobOutline? outline, CellBoard board, DocumentStore store, ClusterSettings settings)
    : IDisposable
{
    public const int MaxTries = 3;

    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly OneAtATime writing = new();
    private readonly CancellationTokenSource closing = new();
    private readonly Dictionary<int, Unsaved> unsaved = [];

    public CellBoard Board => board;

    public bool IsClosed => closing.IsCancellationRequested;

    /// <summary>Why the job cannot go on at all, as when its data was deleted.</summary>
    public CellFailure? Stoppage { get; private init; }

    private Asker Asker => new(JobNotice.Of(job).Lane, closing.Token);

    public static async Task<JobProgress> OpenAsync(
        OwnDocument<Job> document, DocumentStore store, JobPlans plans, ClusterSettings settings)
    {
        var records = new JobRecords(store, document.Value!.Id);
        try
        {
            var plan = await plans.OfAsync(document.Value);
            if (plan.HasVerdict && document.Value.Resolved is null)
            {
                await RestartAsync(document, await plans.ResolvedAsync(document.Value) with { Total = plan.Count });
            }

            var job = document.Value;
            var outline = await Task.Run(() => JobOutline.Of(plan));
            var closedForms = outline.ClosedForms.SelectMany(batch => batch);
            var board = new CellBoard(job.Total, closedForms, await records.CellsAsync());
            return new JobProgress(job, outline, board, store, settings);
        }
        catch (Exception refusal) when (refusal is RefusalException or InputException)
        {
            var job = document.Value;
            return new JobProgress(job, null, new CellBoard(job.Total, [], await records.CellsAsync()), store, settings)
            {
                Stoppage = FailureOfAll(job, "every cell that is left", refusal.Message),
            };
        }
    }

    public async Task<CellLease?> LeaseAsync(string worker)
    {
        foreach (var (silent, holder) in board.SilentSince(clock.Elapsed - settings.LeaseTime))
        {
            // This counts as a try, or a cell that kills its worker would go on to kill them all.
            await ReturnAsync(silent, holder, $"The worker {holder} stopped answering while it ran this cell.");
        }

        var isUrgent = job.Origin.Schedule is null;
        var slice = isUrgent ? settings.LeaseSlice : settings.ScheduledLeaseSlice;
        var indexes = IsClosed || Stoppage is not null ? [] : board.Lease(worker, clock.Elapsed, slice, isUrgent);
        return indexes is [] ? null : new(JobReference.Of(job), job.Portfolio, indexes, job.Origin.TraceParent, slice);
    }

    public bool Renew(int[] indexes, string worker) =>
        indexes.Where(index => board.Renew(index, worker, clock.Elapsed)).ToArray() is not [];

    public async Task AcceptAsync(LeaseOutcome outcome)
    {
        foreach (var (place, index) in outcome.Undone.Index())
        {
            await ReturnAsync(index, outcome.Worker, place == 0 ? outcome.Failure : null);
        }

        await RecordAsync(outcome.Results.Select(result => new Unsaved(JobCell.Of(result, outcome.Worker), result)));
    }

    /// <summary>A few batches at a time, so that a large grid leaves room for the same key's other work.</summary>
    public async Task SolveClosedFormsAsync(WorkerPool workers)
    {
        Queue<int[]> batches = new(
            from batch in Stoppage is null ? outline!.ClosedForms : []
            let left = Array.FindAll(batch, index => !board.HasEnded(index))
            where left.Length > 0
            select left);
        await Task.WhenAll(Enumerable.Range(0, Math.Min(workers.Size, batches.Count)).Select(async _ =>
        {
            while (!IsClosed && batches.TryDequeue(out var batch))
            {
                await RecordAsync(await SolveAsync(workers, batch));
            }
        }));
    }

    /// <summary>The verdict of a job whose cells all have results, or why there is none.</summary>
    public async Task<(NamedJson? Verdict, CellFailure? Failure)> ConcludeAsync(WorkerPool workers)
    {
        try
        {
            var task = new VerdictTask(JobReference.Of(job));
            return (outline!.HasVerdict ? await workers.RunAsync(Asker, task) : null, null);
        }
        catch (Exception fault) when (!Outages.Explain(fault))
        {
            return (null, FailureOfAll(job, "the conclusion", fault.Message));
        }
    }

    /// <summary>Makes a write that concerns the whole job, while no cell is being stored.</summary>
    public Task BetweenCellsAsync(Func<Task> write) => writing.RunAsync(write);

    /// <summary>Stops the work in hand. Results that still arrive are dropped.</summary>
    public void Dispose() => closing.Cancel();

    // Parts that release 0.1.0 cut and this one assessed could give a figure that neither would.
    private static Task RestartAsync(OwnDocument<Job> document, Job resolved) => document.UpdateAsync((_, changes) =>
    {
        changes.RemoveOwned(DocumentKinds.Cells, resolved.Id);
        return resolved with { Finished = 0 };
    });

    private static CellFailure FailureOfAll(Job job, string what, string reason) =>
        new() { Index = job.Total, Cell = what, Reason = reason, Tries = 1 };

    private async Task<IEnumerable<Unsaved>> SolveAsync(WorkerPool workers, int[] batch)
    {
        try
        {
            var results = await workers.RunAsync(Asker, new ClosedFormsTask(JobReference.Of(job), batch));
            return results.Select(result => new Unsaved(JobCell.Of(result, worker: null), result));
        }
        catch (OperationCanceledException) when (IsClosed)
        {
            return [];
        }
        catch (Exception fault) when (!Outages.Explain(fault))
        {
            return batch.Select(index => GivenUp(index, fault.Message, tries: 1));
        }
    }

    private async Task ReturnAsync(int index, string worker, string? failure)
    {
        if (!board.IsLentTo(index, worker) || unsaved.ContainsKey(index))
        {
            return;
        }

        if (failure is not null && Stoppage is null && board.CountTry(index) is >= MaxTries and var tries)
        {
            await RecordAsync([GivenUp(index, failure, tries)]);
        }

        board.Requeue(index);
    }

    /// <summary>Cells that arrive during one commit share the next.</summary>
    private async Task RecordAsync(IEnumerable<Unsaved> cells)
    {
        var own = cells.ToList();
        own.ForEach(cell => unsaved.TryAdd(cell.Cell.Index, cell));
        try
        {
            await writing.RunAsync(() => CommitAsync([.. own, .. unsaved.Values]));
        }
        finally
        {
            own.ForEach(cell => unsaved.Remove(cell.Cell.Index));
        }
    }

    private async Task CommitAsync(Unsaved[] cells)
    {
        var fresh = cells.Where(cell => !board.HasEnded(cell.Cell.Index)).DistinctBy(cell => cell.Cell.Index).ToList();
        if (IsClosed || fresh is [])
        {
            return;
        }

        var changes = new Changes();
        foreach (var (cell, result) in fresh)
        {
            changes.Add(DocumentKinds.Cells, JobCell.NameOf(job.Id, cell.Index), cell, owner: job.Id);
            if (result?.WorstModel is { } model)
            {
                changes.Add(DocumentKinds.WorstModelsAsJson, JobCell.NameOf(job.Id, cell.Index), model, owner: job.Id);
            }
        }

        await store.CommitAsync(changes);
        fresh.ForEach(cell => board.Record(cell.Cell));
    }

    private Unsaved GivenUp(int index, string reason, int tries)
    {
        var failure = new CellFailure { Index = index, Cell = outline!.Cells[index], Reason = reason, Tries = tries };
        return new Unsaved(new JobCell { Index = index, Failure = failure }, null);
    }

    private sealed record Unsaved(JobCell Cell, CellResult? Result);
}
