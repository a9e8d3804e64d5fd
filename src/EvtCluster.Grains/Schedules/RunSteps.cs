using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Grains.Jobs;
using EvtCluster.Grains.Portfolios;

namespace EvtCluster.Grains.Schedules;

/// <summary>
/// Takes a run as far as it can go now. Every step may be repeated after a crash: the run's id is its jobs' key. A step
/// that is refused would be refused again, so it becomes the run's failure and never holds the schedule up.
/// </summary>
internal sealed class RunSteps(IGrainFactory grains, JobLauncher launcher, ClusterSettings settings)
{
    public async Task<PortfolioRun> AdvanceAsync(PortfolioRun run, ScheduleDefinition definition)
    {
        run = run is { Sweep: null, Alerts: [] } ? await StartAsync(run, definition) : run;
        try
        {
            foreach (var job in run.JobIds)
            {
                if (!(await grains.GetGrain<ICoordinatorGrain>(job).GetStatusAsync()).HasEnded)
                {
                    return run;
                }
            }

            return await grains.GetGrain<IPortfolioControl>(run.Portfolio).EndRunAsync(run);
        }
        catch (Exception refusal) when (IsLasting(refusal))
        {
            return await EndWithoutFiguresAsync(Stopped(run, refusal));
        }
    }

    private static bool IsLasting(Exception fault) =>
        fault is InputException or RefusalException { Reason: not Refusal.Busy };

    private static PortfolioRun Stopped(PortfolioRun run, Exception refusal) => run with
    {
        Alerts =
        [
            .. run.Alerts,
            new Alert
            {
                Kind = AlertKind.Failure,
                Message = refusal.Message,
                Failure = new FailedWork { Kind = FailureKind.RunStopped, Reason = refusal.Message },
            },
        ],
    };

    private async Task<PortfolioRun> StartAsync(PortfolioRun run, ScheduleDefinition definition)
    {
        var origin = new JobOrigin { By = $"schedule {run.Schedule}", Key = run.Id, Schedule = run.Schedule };
        try
        {
            var target = JobTarget.Of(await grains.GetGrain<IPortfolioGrain>(run.Portfolio).RefitAsync());
            var sweep = await launcher.StartAsync(target, JobRequest.Of(definition.Sweep ?? new()), origin);
            // A repeated start finds the first one's sweep, and the other jobs must run on the same fit.
            target = target with { Snapshot = sweep.Snapshot };
            run = run with { Sweep = sweep.Id, Snapshot = sweep.Snapshot };
            run = run with { Backtest = await StartIfAskedAsync(JobKind.Backtest, definition.Backtest) };
            run = run with { Calibration = await StartIfAskedAsync(JobKind.Calibration, definition.Calibration) };
            foreach (var (place, request) in (definition.Jobs ?? []).Index())
            {
                run = run with { Jobs = [.. run.Jobs, (await launcher.StartAsync(target, request, origin, place)).Id] };
            }

            return run;

            async Task<string?> StartIfAskedAsync(JobKind kind, Dictionary<string, string>? flags) =>
                flags is null ? null : (await launcher.StartAsync(target, JobRequest.Of(kind, flags), origin)).Id;
        }
        catch (Exception refusal) when (IsLasting(refusal))
        {
            return Stopped(run, refusal);
        }
    }

    /// <summary>Its data or one of its jobs is gone, or at worst its portfolio.</summary>
    private async Task<PortfolioRun> EndWithoutFiguresAsync(PortfolioRun run)
    {
        try
        {
            return await grains.GetGrain<IPortfolioControl>(run.Portfolio)
                .EndRunAsync(
                    run with { Snapshot = null, Sweep = null, Backtest = null, Calibration = null, Jobs = [] });
        }
        catch (Exception refusal) when (IsLasting(refusal))
        {
            return run with { EndedAt = settings.Clock.GetUtcNow() };
        }
    }
}
