using EvtCluster.Contracts;
using EvtCluster.Extremes.Adversaries;

namespace EvtCluster.Grains.Portfolios;

/// <summary>The largest max-stable stress ES that a run's sweep found on one fit at one level.</summary>
/// <param name="Fit">The id of the snapshot that was swept.</param>
/// <param name="Value">Null is infinite.</param>
[GenerateSerializer, Immutable, Alias("evt.stress-figure")]
internal sealed record StressFigure(string Fit, double Level, double? Value)
{
    /// <summary>A sweep that did not complete gives none, since its largest figure may be among the missing.</summary>
    public static IEnumerable<StressFigure> Of(JobResult job) =>
        from cell in job.StressCells
        where job.Job.State == JobState.Completed && cell.Adversary == Adversary.MaxStable
        group cell.Value by cell.Level into values
        select new StressFigure(job.Job.Snapshot.Id, values.Key, values.Contains(null) ? null : values.Max());

    /// <summary>That of the present fit at the limits' level, if a run has found it.</summary>
    public static StressFigure? Present(PortfolioState portfolio)
    {
        // Release 0.1.0 kept the figure only in the run.
        StressFigure[] recorded =
            portfolio.LastRun is { Snapshot: { } fit, Headline: { StressExpectedShortfall: not null } run }
                ? [new(fit.Id, run.Level, run.StressExpectedShortfall)]
                : [];
        return portfolio.Stress.Concat(recorded)
            .FirstOrDefault(figure => figure.Fit == portfolio.Snapshot.Id && figure.Level == portfolio.Headline.Level);
    }
}
