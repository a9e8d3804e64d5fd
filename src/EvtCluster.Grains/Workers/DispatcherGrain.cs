using System.Diagnostics;
using EvtCluster.Grains.Jobs;
using EvtCluster.Grains.Silos;
using EvtCluster.Storage.Documents;
using Microsoft.Extensions.Logging;
using Orleans.Concurrency;

namespace EvtCluster.Grains.Workers;

[Alias("evt.dispatcher-grain")]
internal interface IDispatcherGrain : IGrainWithIntegerKey
{
    /// <summary>Says that a job has cells to give.</summary>
    [Alias("Announce")]
    Task AnnounceAsync(JobNotice notice);

    /// <summary>The worker's next lease, as soon as there is one, or null after a few seconds.</summary>
    [Alias("NextLease")]
    Task<CellLease?> NextAsync(string worker, string device, CancellationToken cancellation);
}

internal static class Dispatchers
{
    public static IDispatcherGrain Dispatcher(this IGrainFactory grains) => grains.GetGrain<IDispatcherGrain>(0);
}

/// <summary>
/// Shares free workers among jobs. It stores nothing: after a crash it reads the unfinished jobs again.
/// </summary>
[GrainType("dispatcher"), OnFrontend, Reentrant]
internal sealed class DispatcherGrain(
    DocumentStore store, SiloRoster roster, ClusterSettings settings, ILogger<DispatcherGrain> log)
    : Grain, IDispatcherGrain
{
    private static readonly TimeSpan PollTime = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan RestTime = TimeSpan.FromSeconds(1);

    private readonly FairQueue queue = new();
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private TaskCompletionSource announced = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public override async Task OnActivateAsync(CancellationToken cancellationToken)
    {
        if (settings.ResumesStoredWork)
        {
            foreach (var job in await store.ListAsync(
                DocumentKinds.Jobs, new Selection { Tag = DocumentKinds.ActiveTag }))
            {
                queue.Add(JobNotice.Of(job.Value));
            }
        }

        this.RegisterGrainTimer(ForgetLostWorkersAsync, PollTime, PollTime);
    }

    public Task AnnounceAsync(JobNotice notice)
    {
        queue.Add(notice);
        announced.SetResult();
        announced = new(TaskCreationOptions.RunContinuationsAsynchronously);
        return Task.CompletedTask;
    }

    public async Task<CellLease?> NextAsync(string worker, string device, CancellationToken cancellation)
    {
        var deadline = clock.Elapsed + PollTime;
        while (clock.Elapsed < deadline && !cancellation.IsCancellationRequested)
        {
            if (queue.Assign(worker, device, clock.Elapsed) is not { } job)
            {
                await Task.WhenAny(announced.Task, Task.Delay(RestTime, cancellation));
            }
            else if (await LeaseAsync(job, worker) is { } lease)
            {
                return lease;
            }
        }

        return null;
    }

    private async Task<CellLease?> LeaseAsync(string job, string worker)
    {
        try
        {
            // A coordinator on a silo that has just died must not hold up the other jobs until the death is declared.
            var offer = await GrainFactory.GetGrain<IJobControl>(job).LeaseAsync(worker).WaitAsync(settings.LeaseTime);
            if (offer.Lease is not null)
            {
                return offer.Lease;
            }

            if (offer.JobHasEnded)
            {
                queue.Remove(job);
            }
        }
        catch (Exception fault)
        {
            log.WillRetry($"Leasing a cell of job {job}", fault.Message);
        }

        queue.Rest(job, clock.Elapsed + RestTime);
        return null;
    }

    private Task ForgetLostWorkersAsync()
    {
        queue.KeepWorkers(
            roster.Members.SelectMany(member => roster.ProfileOf(member.SiloAddress)?.WorkerKeys ?? []).ToHashSet());
        return Task.CompletedTask;
    }
}
