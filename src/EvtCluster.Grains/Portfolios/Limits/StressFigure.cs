using EvtCluster.Contracts;
using EvtCluster.Extremes.Adversaries;

namespace EvtCluster.Grains.Portfolios;

/// <summary>The largest max-stable stress ES that a run's sweep found on one fit at one level.</summary>
/// <param name="Fit">The id of the snapshot that was swept.</param>
/// <param name="Value">Null is infinite.</param>
[GenerateSerializer, Immutable, Alias("evt.stress-figure")]
internal sealed record StressFigure(string Fit, double Level, double? Value)
{
    /// <summary>Whether the sweep was of the next block's model.</summary>
    [Id(0)]
    public bool IsNextBlock { get; init; }

    /// <summary>A sweep that did not complete gives none, since its largest figure may be among the missing.</summary>
    public static IEnumerable<StressFigure> Of(JobResult job) =>
        from cell in job.StressCells
        where job.Job.State == JobState.Completed && cell.Adversary == Adversary.MaxStable
        group cell.Value by cell.Level into values
        select new StressFigure(job.Job.Snapshot.Id, values.Key, values.Contains(null) ? null : values.Max())
        {
            IsNextBlock = job.Job.Grid?.Filter == true,
        };

    /// <summary>That of the present fit at the limits' level, if a run has found it.</summary>
    public static StressFigure? Present(PortfolioState portfolio)
    {
        // Release 0.1.0 kept the figure only in the run.
        StressFigure[] recorded =
            portfolio.LastRun is { Snapshot: { } fit, Headline: { StressExpectedShortfall: { } value } run }
                ? [new(fit.Id, run.Level, value) { IsNextBlock = run.StressHorizon?.IsNextBlock == true }]
                : [];
        return portfolio.Stress.Concat(recorded)
            .FirstOrDefault(figure => figure.Fit == portfolio.Snapshot.Id && figure.Level == portfolio.Headline.Level);
    }

    public Horizon? HorizonIn(PortfolioState portfolio) =>
        portfolio.Headline.StressHorizon is { } block ? block with { IsNextBlock = IsNextBlock } : null;
}
