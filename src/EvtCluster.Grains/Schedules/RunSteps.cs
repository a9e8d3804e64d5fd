using EvtCluster.Contracts;
using EvtCluster.Grains.Portfolios;

namespace EvtCluster.Grains.Schedules;

/// <summary>
/// Takes a run as far as it can go now. Every step may be repeated after a crash: the run's id is its jobs' key.
/// </summary>
internal sealed class RunSteps(IGrainFactory grains, ScheduleDefinition definition)
{
    public async Task<PortfolioRun> AdvanceAsync(PortfolioRun run)
    {
        run = run.Sweep is null && run.Alerts.Length == 0 ? await StartAsync(run) : run;
        foreach (var job in new[] { run.Sweep, run.Backtest, run.Calibration }.OfType<string>())
        {
            if (!(await grains.GetGrain<ICoordinatorGrain>(job).GetStatusAsync()).HasEnded)
            {
                return run;
            }
        }

        return await grains.GetGrain<IPortfolioControl>(run.Portfolio).EndRunAsync(run);
    }

    private async Task<PortfolioRun> StartAsync(PortfolioRun run)
    {
        var portfolio = grains.GetGrain<IPortfolioGrain>(run.Portfolio);
        var origin = new JobOrigin { By = $"schedule {run.Schedule}", Key = run.Id, Schedule = run.Schedule };
        try
        {
            await portfolio.RefitAsync();
            var sweep = await portfolio.StartSweepAsync(definition.Sweep ?? new SweepRequest(), origin);
            run = run with { Sweep = sweep.Id, Snapshot = sweep.Snapshot };
            if (definition.Backtest is { } backtest)
            {
                run = run with { Backtest = (await portfolio.StartBacktestAsync(backtest, origin)).Id };
            }

            if (definition.Calibration is { } calibration)
            {
                run = run with { Calibration = (await portfolio.StartCalibrationAsync(calibration, origin)).Id };
            }

            return run;
        }
        catch (RefusalException refusal) when (refusal.Reason != Refusal.Busy)
        {
            return run with
            {
                Alerts = [new Alert
                {
                    Kind = AlertKind.Failure,
                    Message = $"The run could not do all its work: {refusal.Message}",
                }],
            };
        }
    }
}
