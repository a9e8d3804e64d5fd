using EvtCluster.Contracts;
using EvtCluster.Extremes;

namespace EvtCluster.Grains.Portfolios;

/// <summary>Compares a scheduled run with the one before it and with the portfolio's limits.</summary>
internal sealed class RunReview(AlertReview alerts)
{
    /// <summary>The portfolio with a run's stress figures, and with the run unless it knows of a later one.</summary>
    public static PortfolioState Noted(PortfolioState portfolio, PortfolioRun run, JobResult[] jobs)
    {
        var found = jobs.SelectMany(StressFigure.Of);
        var kept = portfolio.Stress.Append(StressFigure.Present(portfolio)).OfType<StressFigure>()
            .Where(figure => figure.Fit == portfolio.Snapshot.Id);
        var isLatest = !(portfolio.LastRun?.StartedAt > run.StartedAt);
        var newestFirst = isLatest ? found.Concat(kept) : kept.Concat(found);
        return portfolio with
        {
            LastRun = isLatest ? run : portfolio.LastRun,
            Stress = [.. newestFirst.DistinctBy(figure => (figure.Fit, figure.Level))],
        };
    }

    /// <param name="book">The portfolio with the fit that the run used; null where its refit failed.</param>
    public PortfolioRun Of(
        PortfolioRun run, PortfolioState? book, JobResult[] jobs, PortfolioRun? before, DateTimeOffset now)
    {
        book = book is null ? null : book with { Stress = [.. jobs.SelectMany(StressFigure.Of)], LastRun = null };
        var figures = book is not null && StressFigure.Present(book) is { } stress
            ? book.Headline with { StressExpectedShortfall = stress.Value, StressHorizon = stress.HorizonIn(book) }
            : book?.Headline;
        var backtest = jobs.Select(job => job.Backtest).FirstOrDefault(result => result is not null);
        var failures = run.Alerts
            .Select(alert => alert.Failure ?? new FailedWork { Kind = FailureKind.RunStopped, Reason = alert.Message })
            .Concat(jobs.Select(result => result.Job).Where(job => job.State != JobState.Completed).Select(Unfinished));
        return run with
        {
            EndedAt = now,
            Headline = figures,
            Forecast = book?.Forecast,
            Change = run.Snapshot?.HoldsAllOf(before?.Snapshot) == true ? Less(figures, before?.Headline) : null,
            TrafficLight = backtest is null ? null : OptionText.Name((backtest.Nominal ?? backtest).TrafficLight),
            RobustTrafficLight = backtest?.Nominal is null ? null : OptionText.Name(backtest.TrafficLight),
            Alerts =
            [
                .. failures.Select(alerts.OfFailure),
                .. book is null ? [] : alerts.OfLimits(book).Concat(alerts.OfData(book, now)),
            ],
        };
    }

    /// <summary>Null unless both are known, and have one level and one horizon.</summary>
    private static Headline? Less(Headline? now, Headline? before)
    {
        if (now is null || before is null || now.Level != before.Level
            || now.Horizon != (before.Horizon ?? now.Horizon))
        {
            return null;
        }

        var sameBlock = now.StressHorizon == (before.StressHorizon ?? now.StressHorizon);
        return now with
        {
            ValueAtRisk = now.ValueAtRisk - before.ValueAtRisk,
            ExpectedShortfall = now.ExpectedShortfall - before.ExpectedShortfall,
            RobustValueAtRisk = now.RobustValueAtRisk - before.RobustValueAtRisk,
            RobustExpectedShortfall = now.RobustExpectedShortfall - before.RobustExpectedShortfall,
            StressExpectedShortfall = sameBlock ? now.StressExpectedShortfall - before.StressExpectedShortfall : null,
        };
    }

    private static FailedWork Unfinished(Job job) => new()
    {
        Kind = job.State == JobState.Cancelled ? FailureKind.JobCancelled : FailureKind.JobFailed,
        Reason = job.Failures.FirstOrDefault()?.Reason,
        Job = job.Id,
        JobKind = job.Kind,
    };
}
