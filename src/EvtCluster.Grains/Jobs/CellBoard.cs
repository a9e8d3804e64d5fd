using EvtCluster.Contracts;

namespace EvtCluster.Grains.Jobs;

/// <summary>
/// Which of a job's cells wait, which are lent to a worker, and which have ended. No step costs more for a larger job.
/// </summary>
internal sealed class CellBoard
{
    public const int LargestLease = 256;

    private readonly JobCell?[] ended;
    private readonly HashSet<int> closedForms;
    private readonly Queue<int> waiting = new();
    private readonly Dictionary<int, (string Worker, TimeSpan Renewed)> leases = [];
    private readonly Dictionary<int, int> tries = [];
    private readonly List<CellFailure> failures = [];
    private int slotCellsLeft;
    private int timedCells;
    private double timedSeconds;

    /// <param name="closedForms">The cells that are never lent.</param>
    public CellBoard(int total, IEnumerable<int> closedForms, IEnumerable<JobCell> stored)
    {
        ended = new JobCell?[total];
        this.closedForms = [.. closedForms];
        (Left, slotCellsLeft) = (total, total - this.closedForms.Count);
        foreach (var cell in stored)
        {
            Record(cell);
        }

        foreach (var index in Enumerable.Range(0, total).Where(index => NeedsSlot(index) && !HasEnded(index)))
        {
            waiting.Enqueue(index);
        }
    }

    public int Left { get; private set; }

    public int Finished => ended.Length - Left - failures.Count;

    public int Running => leases.Count;

    public int Waiting => slotCellsLeft - Running;

    public bool HasBegun => Running > 0 || timedCells > 0 || (closedForms.Count == ended.Length && Finished > 0);

    public CellFailure[] Failures => [.. failures.OrderBy(failure => failure.Index)];

    public IEnumerable<JobCell> Cells => ended.OfType<JobCell>();

    public double? SecondsLeft => timedCells > 0 && Running > 0
        ? timedSeconds / timedCells * (Waiting + (Running / 2.0)) / leases.Values.CountBy(held => held.Worker).Count()
        : null;

    public bool HasEnded(int index) => ended[index] is not null;

    /// <summary>Lends as many cells as should fit in <paramref name="slice"/>, and at least one if any waits.</summary>
    /// <param name="isUrgent">
    /// Somebody waits for the job, so no cell should queue behind a slow one: a lease then holds no more cells than
    /// have been timed. Otherwise untimed cells are taken for quick, and the worker hands back those it does not reach.
    /// </param>
    public int[] Lease(string worker, TimeSpan now, TimeSpan slice, bool isUrgent)
    {
        var fitting = timedSeconds > 0 ? slice.TotalSeconds * timedCells / timedSeconds : LargestLease;
        var most = Math.Clamp(isUrgent ? Math.Min(fitting, timedCells) : fitting, 1, LargestLease);
        List<int> lent = [];
        while (lent.Count + 1 <= most && waiting.TryPeek(out var index))
        {
            // A cell that has had a try goes alone, so that it takes no other down with it.
            if (lent.Count > 0 && (tries.ContainsKey(index) || tries.ContainsKey(lent[0])))
            {
                break;
            }

            waiting.Dequeue();
            if (!HasEnded(index) && leases.TryAdd(index, (worker, now)))
            {
                lent.Add(index);
            }
        }

        return [.. lent];
    }

    /// <summary>Also adopts a cell that a worker took from an earlier activation of the coordinator.</summary>
    /// <returns>Whether the cell is still wanted.</returns>
    public bool Renew(int index, string worker, TimeSpan now)
    {
        if (HasEnded(index))
        {
            return false;
        }

        if (!leases.TryGetValue(index, out var lease) || lease.Worker == worker)
        {
            leases[index] = (worker, now);
        }

        return true;
    }

    public (int Index, string Worker)[] SilentSince(TimeSpan time) =>
        [.. leases.Where(lease => lease.Value.Renewed < time).Select(lease => (lease.Key, lease.Value.Worker))];

    public bool IsLentTo(int index, string worker) => leases.TryGetValue(index, out var held) && held.Worker == worker;

    /// <returns>How many tries the cell has now had.</returns>
    public int CountTry(int index) => tries[index] = tries.GetValueOrDefault(index) + 1;

    public void Requeue(int index)
    {
        if (leases.Remove(index))
        {
            waiting.Enqueue(index);
        }
    }

    public void Record(JobCell cell)
    {
        if (HasEnded(cell.Index))
        {
            return;
        }

        ended[cell.Index] = cell;
        leases.Remove(cell.Index);
        Left--;
        slotCellsLeft -= NeedsSlot(cell.Index) ? 1 : 0;
        if (cell.Failure is { } failure)
        {
            failures.Add(failure);
        }
        else if (cell.Worker is not null)
        {
            timedCells++;
            timedSeconds += cell.Seconds;
        }
    }

    /// <summary>Gives the failed cells their tries again, and leaves the others as they are.</summary>
    public void ForgetFailures()
    {
        foreach (var index in Failures.Select(failure => failure.Index))
        {
            ended[index] = null;
            tries.Remove(index);
            Left++;
            if (NeedsSlot(index))
            {
                slotCellsLeft++;
                waiting.Enqueue(index);
            }
        }

        failures.Clear();
    }

    private bool NeedsSlot(int index) => !closedForms.Contains(index);
}
