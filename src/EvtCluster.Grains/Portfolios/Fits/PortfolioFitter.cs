using EvtCluster.Contracts;
using EvtCluster.Grains.Silos;
using EvtCluster.Grains.Workers;
using EvtCluster.Storage.Documents;

namespace EvtCluster.Grains.Portfolios;

/// <summary>Has a worker fit a portfolio's book, and settle the days that were waiting for their next loss.</summary>
internal sealed class PortfolioFitter(DocumentStore store, Snapshots snapshots, WorkerPool workers)
{
    /// <summary>A day stays open beyond the next only while an asset that was then held has no later price.</summary>
    private const int DaysKeptOpen = 5;

    public async Task<FitToKeep> FitAsync(string portfolio, Snapshot draft, double level, Asker asker)
    {
        var latest = await store.ListAsync(
            DocumentKinds.DayReports, new() { Owners = [portfolio], NewestFirst = true, Limit = DaysKeptOpen });
        DayReport[] unsettled = [.. latest.Select(report => report.Value).Where(report => report.Outcome is null)];
        var stored = await snapshots.FindAsync(portfolio, draft.Stamp.Id);
        var fitting = workers.RunAsync(asker, new FitTask(stored ?? draft, level) { Unsettled = unsettled });
        var fit = await (stored is null ? WithNextBlockAsync(fitting, draft, asker) : fitting);
        var earlier = fit.Day is { } day
            ? await store.FindAsync(DocumentKinds.DayReports, DayReport.NameOf(portfolio, day))
            : null;
        return new FitToKeep(fit, earlier?.Value);
    }

    /// <summary>The figures of a stored snapshot, whose models are not fitted again.</summary>
    public async Task<FitToKeep> FitAgainAsync(string portfolio, SnapshotStamp stamp, double level) =>
        await FitAsync(portfolio, await snapshots.LoadAsync(portfolio, stamp), level, Asker.Service);

    /// <summary>The portfolio as it would be with one of its stored fits.</summary>
    public async Task<PortfolioState> WithFitAsync(PortfolioState portfolio, SnapshotStamp stamp)
    {
        if (stamp.Id == portfolio.Snapshot.Id)
        {
            return portfolio;
        }

        var fit = (await FitAgainAsync(portfolio.Name, stamp, portfolio.Limits.Level)).Fit;
        return PortfolioState.Of(portfolio.Name, null, fit.Snapshot.Definition with { Limits = portfolio.Limits }, fit);
    }

    /// <summary>The two joint models are most of a refit, so they are fitted side by side.</summary>
    private async Task<BookFit> WithNextBlockAsync(Task<BookFit> fitting, Snapshot draft, Asker asker)
    {
        var nextBlock = workers.RunAsync(asker, new JointFitTask(draft, NextBlock: true));
        await Task.WhenAll(fitting, nextBlock);
        var fit = await fitting;
        return fit with { Snapshot = fit.Snapshot.With(await nextBlock, nextBlock: true) };
    }
}

/// <param name="Earlier">What has been reported for the fit's day so far.</param>
internal sealed record FitToKeep(BookFit Fit, DayReport? Earlier)
{
    /// <summary>Adds the snapshot, the day's report and the days that it settled to the portfolio's write.</summary>
    public void Keep(PortfolioState portfolio, Changes changes, DateTimeOffset now)
    {
        var owner = portfolio.Name;
        changes.Add(DocumentKinds.Snapshots, Snapshot.NameOf(owner, Fit.Stamp.Id), Fit.Snapshot, owner);
        foreach (var settled in Fit.Settled)
        {
            changes.Put(DocumentKinds.DayReports, DayReport.NameOf(owner, settled.Day), settled);
        }

        if (DayReport.Issue(Earlier, portfolio, Fit, now) is not { } report)
        {
            return;
        }

        var name = DayReport.NameOf(owner, report.Day);
        changes.Put(DocumentKinds.DayReports, name, report).Remove(DocumentKinds.Forecasts, name);
        if (Fit.Forecast is { } forecast)
        {
            changes.Add(DocumentKinds.Forecasts, name, forecast, owner);
        }
    }
}
