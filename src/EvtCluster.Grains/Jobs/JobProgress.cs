using System.Data.Common;
using System.Diagnostics;
using EvtCluster.Contracts;
using EvtCluster.Extremes.Adversaries;
using EvtCluster.Extremes.Robustness;
using EvtCluster.Storage.Documents;

namespace EvtCluster.Grains.Jobs;

/// <summary>
/// Keeps a job's <see cref="CellBoard"/> in step with the store: a cell counts as ended only once it is durable.
/// </summary>
internal sealed class JobProgress(Job job, JobPlan plan, CellBoard board, DocumentStore store, TimeSpan leaseTime)
{
    public const int MaxTries = 3;

    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly HashSet<int> recording = [];
    private (int Finished, StressCell[] Stress, RenyiCell[] Renyi) assembled = (0, [], []);

    public CellBoard Board => board;

    public static async Task<JobProgress> OpenAsync(Job job, DocumentStore store, JobPlans plans, TimeSpan leaseTime)
    {
        var plan = await plans.OfAsync(job);
        var stored = await store.ListAsync(DocumentKinds.Cells, new Selection { Owners = [job.Id] });
        return new JobProgress(
            job, plan, new CellBoard(job.Total, plan.NeedsWorker, stored.Select(cell => cell.Value)), store, leaseTime);
    }

    public async Task<CellLease?> LeaseAsync(string worker)
    {
        foreach (var (silent, holder) in board.SilentSince(clock.Elapsed - leaseTime))
        {
            // This counts as a try, or a cell that kills its worker would go on to kill them all.
            await ReturnAsync(silent, holder, $"The worker {holder} stopped answering while it ran this cell.");
        }

        return board.Lease(worker, clock.Elapsed) is { } index
            ? new CellLease(job.Id, job.CreatedAt, job.Portfolio, index, plan.Describe(index), job.Origin.TraceParent)
            : null;
    }

    public bool Renew(int index, string worker) => board.Renew(index, worker, clock.Elapsed);

    public async Task ReturnAsync(int index, string worker, string? failure)
    {
        if (!board.IsLentTo(index, worker) || recording.Contains(index))
        {
            return;
        }

        if (failure is not null && board.CountTry(index) is >= MaxTries and var tries)
        {
            await RecordAsync([GivenUp(index, failure, tries)]);
        }

        board.Requeue(index);
    }

    public async Task RecordAsync(IEnumerable<CellOutcome> outcomes)
    {
        var fresh = outcomes.Where(outcome => !board.HasEnded(outcome.Cell.Index) && recording.Add(outcome.Cell.Index))
            .ToList();
        var changes = new Changes();
        foreach (var (cell, model) in fresh)
        {
            changes.Add(DocumentKinds.Cells, JobCell.NameOf(job.Id, cell.Index), cell, owner: job.Id);
            if (model is not null)
            {
                changes.Add(DocumentKinds.WorstModels, JobCell.NameOf(job.Id, cell.Index), model, owner: job.Id);
            }
        }

        try
        {
            await store.CommitAsync(changes);
            fresh.ForEach(outcome => board.Record(outcome.Cell));
        }
        finally
        {
            recording.ExceptWith(fresh.Select(outcome => outcome.Cell.Index));
        }
    }

    public async Task SolveClosedFormsAsync(Func<bool> stillWanted)
    {
        var indexes = board.UnsolvedClosedForms();
        if (indexes.Length == 0)
        {
            return;
        }

        CellOutcome[] outcomes;
        try
        {
            outcomes = [.. (await plan.SolveAsync(indexes)).Select(cell => new CellOutcome(cell))];
        }
        catch (Exception fault) when (fault is not DbException)
        {
            outcomes = [.. indexes.Select(index => GivenUp(index, fault.Message, tries: 1))];
        }

        if (stillWanted())
        {
            await RecordAsync(outcomes);
        }
    }

    public async Task<(JobVerdict? Verdict, CellFailure? Failure)> ConcludeAsync()
    {
        try
        {
            return (board.Failed.Count == 0 ? await plan.ConcludeAsync([.. board.Results]) : null, null);
        }
        catch (Exception fault) when (fault is not DbException)
        {
            return (
                null,
                new CellFailure { Index = job.Total, Cell = "the conclusion", Reason = fault.Message, Tries = 1 });
        }
    }

    public async Task<JobResult> ResultAsync(Job status)
    {
        if (assembled.Finished != board.Finished)
        {
            assembled = (
                board.Finished,
                [.. StressGrid.Inherit([.. board.Results.Select(cell => cell.Stress).OfType<StressCell>()])],
                [.. board.Results.Select(cell => cell.Renyi).OfType<RenyiCell>()]);
        }

        var result =
            new JobResult
            {
                Job = status with { Finished = board.Finished },
                StressCells = assembled.Stress,
                RenyiCells = assembled.Renyi,
            };
        var verdict =
            status is { Kind: not JobKind.Sweep, State: JobState.Completed }
                ? await store.FindAsync(DocumentKinds.Verdicts, job.Id)
                : null;
        return result with { Backtest = verdict?.Value.Backtest, Calibration = verdict?.Value.Calibration };
    }

    private CellOutcome GivenUp(int index, string reason, int tries) => new(new JobCell
    {
        Index = index,
        Failure = new CellFailure { Index = index, Cell = plan.Describe(index), Reason = reason, Tries = tries },
    });
}
