using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Grains;
using EvtCluster.Grains.Jobs;
using EvtCluster.Grains.Portfolios;

namespace EvtCluster.Server.Views;

/// <summary>The finished jobs of one of a fit's two joint models. Null is a job that nobody has run.</summary>
internal sealed record ModelJobs(JobResult? Sweep, JobResult? Calibration, JobResult? Backtest);

/// <summary>
/// Finds the jobs that speak for a fit: those of its own model, level and windows. A job with other options says
/// nothing of the portfolio, however new it is, and is shown only on its own page.
/// </summary>
internal sealed class OwnJobs(JobResults results, IGrainFactory grains)
{
    /// <summary>A job with the portfolio's own options, on the next block's joint model or the long-run one.</summary>
    public static JobRequest Request(JobKind kind, bool nextBlock) =>
        nextBlock ? JobRequest.Of(kind, new() { ["filter"] = "true" }) : JobRequest.Of(kind);

    public Task<JobResult?> BacktestAsync(AskedFit fit) => FindAsync(fit, JobRequest.Of(JobKind.Backtest));

    /// <param name="chosen">The sweeps that were asked for by name; null finds the portfolio's own.</param>
    public async Task<ModelJobs> OfModelAsync(AskedFit fit, bool nextBlock, JobResult[]? chosen) => new(
        chosen is null
            ? await SweepAsync(fit, nextBlock)
            : chosen.FirstOrDefault(sweep => IsOn(sweep.Job, nextBlock)),
        await FindAsync(fit, Request(JobKind.Calibration, nextBlock)),
        await FindAsync(fit, Request(JobKind.JointBacktest, nextBlock)));

    /// <exception cref="InputException">They are not all sweeps of one fit of the portfolio.</exception>
    public async Task<JobResult[]> SweepsAsync(string portfolio, string[] ids)
    {
        if (ids.Length > 2)
        {
            throw new InputException("`sweeps` has over two ids. Give one of the next block, one long-run, or both.");
        }

        var sweeps = await Task.WhenAll(ids.Select(id => ResultAsync(Names.Checked("sweep", id))));
        return sweeps.All(sweep => sweep.Job is { Kind: JobKind.Sweep } job && job.Portfolio == portfolio)
            && sweeps.DistinctBy(sweep => sweep.Job.Snapshot.Id).Count() == 1
            ? sweeps
            : throw new InputException($"`sweeps` must name sweeps that ran on one fit of '{portfolio}'.");
    }

    private static bool IsOn(Job sweep, bool nextBlock) => (sweep.Grid!.Filter ?? false) == nextBlock;

    private static bool HasAdversaries(Job sweep) => sweep.Grid is { Adversaries: [_, ..], Deltas: [_, ..] };

    /// <summary>
    /// A sweep's budgets are the asker's to choose, so several may be the portfolio's own. The one that its limit is
    /// checked against goes first, then the default grid, and then any other that has the portfolio's level.
    /// </summary>
    private async Task<JobResult?> SweepAsync(AskedFit fit, bool nextBlock)
    {
        var completed = fit.Basis == FitBasis.Recomputed
            ? []
            : await results.CompletedAsync(fit.Portfolio.Name, fit.Snapshot.Stamp);
        var own = Array.FindAll(
            completed,
            job => job.Kind == JobKind.Sweep && IsOn(job, nextBlock) && job.Grid!.Levels!.Contains(fit.Level));
        if (own.Length == 0)
        {
            return null;
        }

        if (own.FirstOrDefault(job => job.Origin.Schedule is not null && HasAdversaries(job)) is { } scheduled)
        {
            return await ResultAsync(scheduled.Id);
        }

        return await FindAsync(fit, Request(JobKind.Sweep, nextBlock))
            ?? await ResultAsync((own.FirstOrDefault(HasAdversaries) ?? own[0]).Id);
    }

    private Task<JobResult?> FindAsync(AskedFit fit, JobRequest request) => fit.Basis == FitBasis.Recomputed
        ? Task.FromResult<JobResult?>(null)
        : results.FindAsync(fit.Portfolio.Name, fit.Snapshot.Stamp, fit.Level, request);

    private Task<JobResult> ResultAsync(string id) => grains.GetGrain<ICoordinatorGrain>(id).GetResultAsync();
}
