using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Extremes.Adversaries;

namespace EvtCluster.Grains.Portfolios;

/// <summary>Compares a scheduled run with the one before it and with the portfolio's limits.</summary>
internal static class RunReview
{
    /// <param name="figures">Null where the refit failed.</param>
    public static PortfolioRun Of(
        PortfolioRun run,
        Headline? figures,
        JobResult[] jobs,
        PortfolioRun? before,
        RiskLimits limits,
        DateTimeOffset now)
    {
        var stress = jobs.SelectMany(job => job.StressCells).Where(
            cell => cell.Adversary == Adversary.MaxStable && cell.Level == limits.Level);
        figures = figures is null ? null : figures with { StressExpectedShortfall = stress.Max(cell => cell.Value) };
        var backtest = jobs.Select(job => job.Backtest).FirstOrDefault(result => result is not null);
        return run with
        {
            EndedAt = now,
            Headline = figures,
            Change = figures is not null && before?.Headline is { } earlier && earlier.Level == figures.Level
                ? Less(figures, earlier)
                : null,
            TrafficLight = backtest is null ? null : OptionText.Name((backtest.Nominal ?? backtest).TrafficLight),
            RobustTrafficLight = backtest?.Nominal is null ? null : OptionText.Name(backtest.TrafficLight),
            Alerts =
            [
                .. run.Alerts,
                .. jobs.Select(result => result.Job).Where(job => job.State != JobState.Completed).Select(Unfinished),
                .. figures is null ? [] : PortfolioAlerts.Breaches(PortfolioAlerts.Uses(figures, limits), limits.Level),
                .. run.Snapshot is null ? [] : PortfolioAlerts.Staleness(run.Snapshot.Data, limits, now),
            ],
        };
    }

    private static Headline Less(Headline now, Headline before) => now with
    {
        ValueAtRisk = now.ValueAtRisk - before.ValueAtRisk,
        ExpectedShortfall = now.ExpectedShortfall - before.ExpectedShortfall,
        RobustValueAtRisk = now.RobustValueAtRisk - before.RobustValueAtRisk,
        RobustExpectedShortfall = now.RobustExpectedShortfall - before.RobustExpectedShortfall,
        StressExpectedShortfall = now.StressExpectedShortfall - before.StressExpectedShortfall,
    };

    private static Alert Unfinished(Job job) => new()
    {
        Kind = AlertKind.Failure,
        Message = $"The run's {OptionText.Name(job.Kind)} {job.Id} " + (job.Failures is [var first, ..]
            ? $"failed in {job.Failures.Length} cell(s): {first.Reason}"
            : "was cancelled."),
    };
}
