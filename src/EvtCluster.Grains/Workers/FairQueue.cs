using EvtCluster.Contracts;
using EvtCluster.Grains.Silos;

namespace EvtCluster.Grains.Workers;

/// <summary>What the dispatcher needs to know of a job.</summary>
/// <param name="Lane">
/// Who the job is for. All scheduled runs are one lane, so a night's batch counts as one user.
/// </param>
[GenerateSerializer, Immutable, Alias("evt.job-notice")]
internal sealed record JobNotice(
    [property: Id(0)] string Id,
    [property: Id(1)] string Lane,
    [property: Id(2)] DeviceDemand Demand,
    [property: Id(3)] DateTimeOffset CreatedAt)
{
    public const string ScheduledLane = "(schedules)";

    public static JobNotice Of(Job job) => new(
        job.Id,
        job.Origin.Schedule is null ? job.Origin.By : ScheduledLane,
        job.Grid?.Device ?? DeviceDemand.Any,
        job.CreatedAt);
}

/// <summary>
/// Chooses the job for a free slot: the lane with the fewest cells running, then the one served longest ago, and
/// likewise among that lane's jobs. Scheduled jobs go oldest first instead, so that a night's portfolios finish one
/// after another.
/// </summary>
internal sealed class FairQueue
{
    private readonly Dictionary<string, Entry> jobs = [];
    private readonly Dictionary<string, Lane> lanes = [];
    private readonly Dictionary<string, Entry> assignments = [];
    private long turn;

    public void Add(JobNotice notice)
    {
        if (jobs.TryGetValue(notice.Id, out var known))
        {
            known.RestsUntil = TimeSpan.Zero;
            return;
        }

        lanes.TryAdd(notice.Lane, new Lane(isScheduled: notice.Lane == JobNotice.ScheduledLane));
        var entry = jobs[notice.Id] = new Entry(notice, lanes[notice.Lane]);
        entry.Lane.Jobs.Add(entry);
    }

    public void Remove(string job)
    {
        if (jobs.Remove(job, out var entry))
        {
            entry.Lane.Jobs.Remove(entry);
        }
    }

    /// <summary>Passes over a job that has no free cell, until then or until it is added again.</summary>
    public void Rest(string job, TimeSpan until) => jobs.GetValueOrDefault(job)?.RestsUntil = until;

    /// <summary>Ends the worker's last assignment and gives it the next, if there is any.</summary>
    public string? Assign(string worker, string device, TimeSpan now)
    {
        Release(worker);
        var chosen = lanes.Values
            .Where(lane => lane.Jobs.Count > 0)
            .OrderBy(lane => lane.Rank)
            .Select(lane => lane.Next(job => job.RestsUntil <= now && SiloRoster.Meets(device, job.Notice.Demand)))
            .FirstOrDefault(job => job is not null);
        if (chosen is null)
        {
            return null;
        }

        assignments[worker] = chosen;
        chosen.Lane.Running++;
        chosen.Running++;
        chosen.Lane.LastTurn = chosen.LastTurn = ++turn;
        return chosen.Notice.Id;
    }

    /// <summary>
    /// Forgets the assignments of workers that have left, which would count against their lanes for ever.
    /// </summary>
    public void KeepWorkers(IReadOnlySet<string> present)
    {
        foreach (var worker in assignments.Keys.Where(worker => !present.Contains(worker)).ToArray())
        {
            Release(worker);
        }
    }

    private void Release(string worker)
    {
        if (assignments.Remove(worker, out var job))
        {
            job.Lane.Running--;
            job.Running--;
        }
    }

    private abstract class Share
    {
        public int Running { get; set; }

        public long LastTurn { get; set; }

        public (int Running, long LastTurn) Rank => (Running, LastTurn);
    }

    private sealed class Lane(bool isScheduled) : Share
    {
        public SortedSet<Entry> Jobs { get; } = new(Comparer<Entry>.Create((one, other) =>
            (one.Notice.CreatedAt, one.Notice.Id).CompareTo((other.Notice.CreatedAt, other.Notice.Id))));

        // A night has thousands of jobs, of which this reads only the first few.
        public Entry? Next(Func<Entry, bool> isFree) =>
            isScheduled ? Jobs.FirstOrDefault(isFree) : Jobs.Where(isFree).MinBy(job => job.Rank);
    }

    private sealed class Entry(JobNotice notice, Lane lane) : Share
    {
        public JobNotice Notice => notice;

        public Lane Lane => lane;

        public TimeSpan RestsUntil { get; set; }
    }
}
