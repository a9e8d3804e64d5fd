using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Grains.Silos;
using Microsoft.Extensions.Logging;

namespace EvtCluster.Grains.Workers;

/// <summary>
/// Heavy work that a grain waits for, such as a fit. It travels to a worker silo, so it and its result need Orleans
/// serializers, and it names its inputs in the store instead of carrying them. It may run twice.
/// </summary>
internal interface IWorkerTask<TResult>
{
    /// <summary>Does its arithmetic inside <see cref="Computing.OnOwnThread"/>.</summary>
    /// <param name="services">Those of the silo on which it runs.</param>
    Task<TResult> RunAsync(IServiceProvider services, CancellationToken cancellation);
}

/// <summary>
/// Sends each task to the least busy worker silo, where it runs beside the cells in hand and so never waits for a
/// training to end. While the cluster has no worker, tasks run here.
/// </summary>
internal sealed class WorkerPool
{
    // A task that has lost this many silos may be what kills them.
    private const int MostLostSilos = 3;

    // Longer than it takes to declare a silent silo dead.
    private const int MostTries = 30;
    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(1);

    private readonly SiloRoster roster;
    private readonly IGrainFactory grains;
    private readonly IServiceProvider services;
    private readonly ILogger log;
    private readonly FairTurns turns;
    private readonly List<string> busySilos = [];

    public WorkerPool(SiloRoster roster, IGrainFactory grains, IServiceProvider services, ILogger<WorkerPool> log)
    {
        (this.roster, this.grains, this.services, this.log) = (roster, grains, services, log);
        turns = new FairTurns(() => Size);
    }

    /// <summary>How many tasks keep the workers busy.</summary>
    public int Size =>
        Workers.Sum(silo => silo.Devices.Count) is > 0 and var slots ? slots : Environment.ProcessorCount;

    public int Running => turns.Running;

    // A result is stamped with this silo's release, so no other may compute it.
    private IEnumerable<SiloProfile> Workers =>
        roster.Active.Where(silo => silo.Devices.Count > 0 && silo.Version == roster.Own.Version);

    /// <exception cref="InputException">The task threw one, wherever it ran.</exception>
    public Task<T> RunAsync<T>(Asker asker, IWorkerTask<T> task) =>
        turns.RunAsync(asker, () => Task.Run(() => RunSomewhereAsync(task, asker.Cancellation)));

    private async Task<T> RunSomewhereAsync<T>(IWorkerTask<T> task, CancellationToken cancellation)
    {
        HashSet<string> lost = [];
        for (var tries = 1; ; tries++)
        {
            var silo = Take(avoiding: lost);
            try
            {
                return await RunOnAsync(silo, task, cancellation);
            }
            catch (Exception fault) when (fault is OrleansException or OperationCanceledException
                && !cancellation.IsCancellationRequested && lost.Count < MostLostSilos && tries < MostTries)
            {
                log.WillRetry($"{task.GetType().Name} on {silo.Name}", fault.Message);
                if (!lost.Add(silo.Name))
                {
                    await Task.Delay(Pause, cancellation);
                }
            }
            finally
            {
                lock (busySilos)
                {
                    busySilos.Remove(silo.Name);
                }
            }
        }
    }

    private SiloProfile Take(HashSet<string> avoiding)
    {
        lock (busySilos)
        {
            var tasks = busySilos.CountBy(name => name).ToDictionary();
            var silo = Workers.MinBy(worker => (avoiding.Contains(worker.Name), Load(worker))) ?? roster.Own;
            busySilos.Add(silo.Name);
            return silo;

            double Load(SiloProfile worker) => (tasks.GetValueOrDefault(worker.Name) + 1.0) / worker.Devices.Count;
        }
    }

    private async Task<T> RunOnAsync<T>(SiloProfile silo, IWorkerTask<T> task, CancellationToken cancellation)
    {
        try
        {
            return silo.Name == roster.Own.Name
                ? await task.RunAsync(services, cancellation)
                : await grains.GetGrain<IWorkerGrain>(silo.WorkerKeys.First()).RunAsync(task, cancellation);
        }
        catch (RefusalException refusal) when (refusal.Reason == Refusal.Invalid)
        {
            throw new InputException(refusal.Message);
        }
    }
}
