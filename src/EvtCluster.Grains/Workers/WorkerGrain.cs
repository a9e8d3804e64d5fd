using System.Data.Common;
using System.Diagnostics;
using EvtCluster.Contracts;
using EvtCluster.Extremes.Adversaries;
using EvtCluster.Grains.Jobs;
using EvtCluster.Grains.Silos;
using Microsoft.Extensions.Logging;
using Orleans.Concurrency;

namespace EvtCluster.Grains.Workers;

/// <summary>
/// Asks for a cell, computes it on a thread of its own while renewing the lease, delivers it, and asks again.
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
    private volatile float progress;
    private long cellsDone;

    private string Name => this.GetPrimaryKeyString();

    private string Device => field ??= settings.Devices[SiloProfile.Of(settings).WorkerKeys.ToList().IndexOf(Name)];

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

    public Task<WorkerStatus> GetStatusAsync() =>
        Task.FromResult(
            new WorkerStatus(
                Name, Device, current?.Job, current?.Portfolio, current?.Label, Math.Round(progress, 2), cellsDone));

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
                    await RunAsync(current);
                }
            }
            catch (Exception fault)
            {
                await PauseAfterAsync("Getting work", fault);
            }

            (current, progress) = (null, 0);
        }
    }

    private async Task RunAsync(CellLease lease)
    {
        var coordinator = GrainFactory.GetGrain<IJobControl>(lease.Job);
        using var unwanted = CancellationTokenSource.CreateLinkedTokenSource(stopping.Token);
        using var span = ClusterMeters.Spans.StartActivity("cell", ActivityKind.Internal, lease.TraceParent);
        span?.SetTag("evt.job", lease.Job).SetTag("evt.cell", lease.Label).SetTag("evt.worker", Name)
            .SetTag("evt.device", Device);
        var computing = ComputeAsync(lease, unwanted.Token);
        await KeepLeaseAsync(computing, coordinator, lease.Index, unwanted);
        CellOutcome outcome;
        try
        {
            outcome = await computing;
        }
        catch (Exception fault) when (unwanted.IsCancellationRequested || fault is DbException)
        {
            // Not the cell's fault: the job was cancelled, the silo is stopping or the store is away.
            await coordinator.ReturnAsync(lease.Index, Name, failure: null);
            await (fault is DbException ? PauseAfterAsync("Reading the job", fault) : Task.CompletedTask);
            return;
        }
        catch (Exception fault)
        {
            log.CellFailed(fault, lease.Index, lease.Job, Name);
            span?.SetStatus(ActivityStatusCode.Error, fault.Message);
            await coordinator.ReturnAsync(lease.Index, Name, fault.Message);
            return;
        }

        await DeliverAsync(coordinator, outcome);
    }

    private async Task<CellOutcome> ComputeAsync(CellLease lease, CancellationToken cancellation)
    {
        var plan = await plans.OfAsync(lease);
        var tools = new CellTools(Engine, this, cancellation);
        var started = Stopwatch.GetTimestamp();
        var device = KeyValuePair.Create<string, object?>("device", Device);
        try
        {
            var outcome = await Computing.OnOwnThread(() => plan.Compute(lease.Index, tools));
            var seconds = Stopwatch.GetElapsedTime(started).TotalSeconds;
            meters.CellTime.Record(seconds, device);
            return outcome with { Cell = outcome.Cell with { Worker = Name, Seconds = seconds } };
        }
        finally
        {
            meters.DeviceTime.Add(Stopwatch.GetElapsedTime(started).TotalSeconds, device, new("worker", Name));
        }
    }

    private async Task KeepLeaseAsync(
        Task computing, IJobControl coordinator, int index, CancellationTokenSource unwanted)
    {
        while (await Task.WhenAny(computing, Task.Delay(settings.LeaseTime / 10)) != computing)
        {
            try
            {
                if (!await coordinator.RenewAsync(index, Name))
                {
                    await unwanted.CancelAsync();
                }
            }
            catch (Exception fault)
            {
                // The work goes on: the coordinator's next activation adopts the cell.
                log.WillRetry("Renewing a lease", fault.Message);
            }
        }
    }

    private async Task DeliverAsync(IJobControl coordinator, CellOutcome outcome)
    {
        do
        {
            try
            {
                await coordinator.CompleteAsync(outcome);
                cellsDone++;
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

    private IAdversaryEngine Engine(TrainingEngine engine) => engine == TrainingEngine.Managed
        ? settings.ManagedEngine
        : settings.TorchEngine?.Invoke(Device)
            ?? throw new InvalidOperationException($"The silo {settings.SiloName} has no Torch engine.");
}
