namespace EvtCluster.Grains.Jobs;

/// <summary>
/// Which of a job's cells wait, which are lent to a worker, and which have ended. No step costs more for a larger job.
/// </summary>
internal sealed class CellBoard
{
    private readonly JobCell?[] ended;
    private readonly bool[] forWorkers;
    private readonly Queue<int> waiting = new();
    private readonly Dictionary<int, (string Worker, TimeSpan Renewed)> leases = [];
    private readonly Dictionary<int, int> tries = [];
    private readonly List<JobCell> failed = [];
    private int workerCellsLeft;
    private int timedCells;
    private double timedSeconds;

    public CellBoard(int total, Func<int, bool> needsWorker, IEnumerable<JobCell> stored)
    {
        ended = new JobCell?[total];
        forWorkers = [.. Enumerable.Range(0, total).Select(needsWorker)];
        Left = total;
        workerCellsLeft = forWorkers.Count(needed => needed);
        foreach (var cell in stored)
        {
            Record(cell);
        }

        foreach (var index in Enumerable.Range(0, total).Where(index => forWorkers[index] && !HasEnded(index)))
        {
            waiting.Enqueue(index);
        }
    }

    public int Left { get; private set; }

    public int Finished => ended.Length - Left - failed.Count;

    public int Running => leases.Count;

    public int Waiting => workerCellsLeft - Running;

    public bool HasBegun => Running > 0 || timedCells > 0;

    public IReadOnlyList<JobCell> Failed => failed;

    public IEnumerable<JobCell> Results => ended.OfType<JobCell>().Where(cell => cell.Failure is null);

    public double? SecondsLeft =>
        timedCells > 0 && Running > 0 ? timedSeconds / timedCells * (Waiting + (Running / 2.0)) / Running : null;

    public int[] UnsolvedClosedForms() =>
        [.. Enumerable.Range(0, ended.Length).Where(index => !forWorkers[index] && !HasEnded(index))];

    public bool HasEnded(int index) => ended[index] is not null;

    public int? Lease(string worker, TimeSpan now)
    {
        while (waiting.TryDequeue(out var index))
        {
            if (!HasEnded(index) && leases.TryAdd(index, (worker, now)))
            {
                return index;
            }
        }

        return null;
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

    public bool IsLentTo(int index, string worker) =>
        leases.TryGetValue(index, out var lease) && lease.Worker == worker;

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
        workerCellsLeft -= forWorkers[cell.Index] ? 1 : 0;
        if (cell.Failure is not null)
        {
            failed.Add(cell);
        }
        else if (cell.Worker is not null)
        {
            timedCells++;
            timedSeconds += cell.Seconds;
        }
    }
}
