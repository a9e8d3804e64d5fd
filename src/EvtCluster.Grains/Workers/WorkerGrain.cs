using System.Diagnostics;
using EvtCluster.Contracts;
using EvtCluster.Extremes.Adversaries;
using EvtCluster.Grains.Jobs;
using EvtCluster.Grains.Silos;
using Microsoft.Extensions.Logging;
using Orleans.Concurrency;

namespace EvtCluster.Grains.Workers;

/// <summary>
/// Asks for a lease, computes its cells on a thread of its own while renewing it, delivers them, and asks again.
/// </summary>
[GrainType("worker"), OnOwnDevice, Reentrant]
internal sealed class WorkerGrain(
    JobPlans plans, SiloRoster roster, ClusterSettings settings, ClusterMeters meters, ILogger<WorkerGrain> log)
    : Grain, IWorkerGrain, IProgress<double>, IDisposable
{
    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(1);

    private readonly CancellationTokenSource stopping = new();
    private Task? working;
    private CellLease? current;
    private volatile string? cellInHand;
    private volatile float progress;
    private long cellsDone;

    private string Name => field ??= this.GetPrimaryKeyString();

    private string Device => field ??= settings.Devices[roster.Own.WorkerKeys.ToList().IndexOf(Name)];

    public Task StartAsync()
    {
        working ??= WorkAsync();
        return Task.CompletedTask;
    }

    public async Task StopAsync()
    {
        await stopping.CancelAsync();
        await (working ?? Task.CompletedTask);
    }

    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken) =>
        stopping.CancelAsync();

    public Task<WorkerStatus> GetStatusAsync() => Task.FromResult(new WorkerStatus(
        Name, Device, current?.Job.Id, current?.Portfolio, cellInHand, Math.Round(progress, 2), cellsDone));

    public async Task<T> RunAsync<T>(IWorkerTask<T> task, CancellationToken cancellation)
    {
        using var unwanted = CancellationTokenSource.CreateLinkedTokenSource(cancellation, stopping.Token);
        return await Task.Run(() => task.RunAsync(ServiceProvider, unwanted.Token), unwanted.Token);
    }

    public void Report(double value) => progress = (float)value;

    public void Dispose() => stopping.Dispose();

    private async Task WorkAsync()
    {
        while (!stopping.IsCancellationRequested)
        {
            if (!roster.HasFrontend)
            {
                // Workers often start first, which is no fault to fill the log with.
                await Task.WhenAny(Task.Delay(Pause / 5, stopping.Token));
                continue;
            }

            try
            {
                current = await GrainFactory.Dispatcher().NextAsync(Name, Device, stopping.Token);
                if (current is not null)
                {
                    await ServeAsync(current);
                }
            }
            catch (Exception fault)
            {
                await PauseAfterAsync("Getting work", fault);
            }

            (current, cellInHand, progress) = (null, null, 0);
        }
    }

    private async Task ServeAsync(CellLease lease)
    {
        var coordinator = GrainFactory.GetGrain<IJobControl>(lease.Job.Id);
        using var unwanted = CancellationTokenSource.CreateLinkedTokenSource(stopping.Token);
        var computing = ComputeAsync(lease, unwanted.Token);
        await KeepLeaseAsync(computing, coordinator, lease.Indexes, unwanted);
        await DeliverAsync(coordinator, await computing);
    }

    private async Task<LeaseOutcome> ComputeAsync(CellLease lease, CancellationToken cancellation)
    {
        List<CellResult> results = [];
        string? failure = null;
        try
        {
            var plan = await plans.OfAsync(lease.Job);
            var tools = new CellTools(Engine, this, cancellation);
            await Computing.OnOwnThread(() =>
            {
                // Cells that turn out slower than those before them go back, to be shared fairly.
                var started = Stopwatch.GetTimestamp();
                do
                {
                    results.Add(ComputeCell(plan, lease, lease.Indexes[results.Count], tools));
                }
                while (results.Count < lease.Indexes.Length && Stopwatch.GetElapsedTime(started) < 2 * lease.Slice);
                return results;
            });
        }
        catch (Exception fault) when (cancellation.IsCancellationRequested || Outages.Explain(fault))
        {
            // Not the cell's fault: the job was cancelled, the silo is stopping or the store is away.
            await (cancellation.IsCancellationRequested ? Task.CompletedTask : PauseAfterAsync("Reading a job", fault));
        }
        catch (Exception fault)
        {
            log.CellFailed(fault, lease.Indexes[results.Count], lease.Job.Id, Name);
            failure = fault.Message;
        }

        return new LeaseOutcome(Name, [.. results], lease.Indexes[results.Count..], failure);
    }

    private CellResult ComputeCell(JobPlan plan, CellLease lease, int index, CellTools tools)
    {
        (cellInHand, progress) = (plan.Describe(index), 0);
        using var span = ClusterMeters.Spans.StartActivity("cell", ActivityKind.Internal, lease.TraceParent);
        span?.SetTag("evt.job", lease.Job.Id).SetTag("evt.cell", cellInHand);
        span?.SetTag("evt.worker", Name).SetTag("evt.device", Device);
        var device = KeyValuePair.Create<string, object?>("device", Device);
        var started = Stopwatch.GetTimestamp();
        try
        {
            var result = plan.Compute(index, tools) with { Seconds = Stopwatch.GetElapsedTime(started).TotalSeconds };
            meters.CellTime.Record(result.Seconds, device);
            return result;
        }
        catch (Exception fault) when (!tools.Cancellation.IsCancellationRequested)
        {
            span?.SetStatus(ActivityStatusCode.Error, fault.Message);
            throw;
        }
        finally
        {
            meters.DeviceTime.Add(Stopwatch.GetElapsedTime(started).TotalSeconds, device, new("worker", Name));
        }
    }

    private async Task KeepLeaseAsync(
        Task computing, IJobControl coordinator, int[] indexes, CancellationTokenSource unwanted)
    {
        while (await Task.WhenAny(computing, Task.Delay(settings.LeaseTime / 10)) != computing)
        {
            try
            {
                if (!await coordinator.RenewAsync(indexes, Name))
                {
                    await unwanted.CancelAsync();
                }
            }
            catch (Exception fault)
            {
                // The work goes on: the coordinator's next activation adopts the cells.
                log.WillRetry("Renewing a lease", fault.Message);
            }
        }
    }

    private async Task DeliverAsync(IJobControl coordinator, LeaseOutcome outcome)
    {
        do
        {
            try
            {
                await coordinator.DeliverAsync(outcome);
                cellsDone += outcome.Results.Length;
                return;
            }
            catch (Exception fault)
            {
                await PauseAfterAsync("Delivering a cell", fault);
            }
        }
        while (!stopping.IsCancellationRequested);
    }

    private async Task PauseAfterAsync(string what, Exception fault)
    {
        if (!stopping.IsCancellationRequested)
        {
            log.WillRetry(what, fault.Message);
            await Task.WhenAny(Task.Delay(Pause, stopping.Token));
        }
    }

    private IAdversaryEngine Engine(TrainingEngine engine) => engine switch
    {
        TrainingEngine.Managed => settings.ManagedEngine,
        TrainingEngine.Torch when settings.TorchEngine is { } torch => torch(Device),
        _ => throw new InvalidOperationException($"The silo {settings.SiloName} has no {engine} engine."),
    };
}
