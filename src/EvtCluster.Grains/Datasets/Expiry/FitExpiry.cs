using EvtCluster.Contracts;
using EvtCluster.Grains.Portfolios;
using EvtCluster.Storage.Documents;

namespace EvtCluster.Grains.Datasets;

/// <summary>Drops the old fits that no portfolio, job, run or day's report names.</summary>
internal sealed class FitExpiry(DocumentStore store)
{
    /// <returns>How many fits were dropped.</returns>
    public async Task<int> RunAsync(DateTimeOffset fittedBefore, CancellationToken cancellation)
    {
        var portfolios = await store.ScanAsync(DocumentKinds.Portfolios)
            .Select(portfolio => (portfolio.Name, portfolio.Revision))
            .ToListAsync(cancellation);
        var needed = await NeededAsync().ToHashSetAsync(cancellationToken: cancellation);
        var dropped = 0;
        foreach (var (name, revision) in portfolios)
        {
            var unneeded = await store.ScanAsync(StoredFit.Documents, new() { Owners = [name] })
                .Where(fit => fit.Value.Stamp.FittedAt < fittedBefore && !needed.Contains(fit.Name))
                .Select(fit => fit.Name)
                .ToListAsync(cancellation);
            dropped += unneeded.Count == 0 ? 0 : await DropAsync(name, revision, unneeded);
        }

        return dropped;
    }

    private IAsyncEnumerable<string> NeededAsync() =>
        NamedBy(DocumentKinds.Portfolios, portfolio => [(portfolio.Name, portfolio.Snapshot)])
            .Concat(NamedBy(DocumentKinds.Jobs, job => [(job.Portfolio, job.Snapshot)]))
            .Concat(NamedBy(DocumentKinds.DayReports, report => [(report.Portfolio, report.Snapshot)]))
            .Concat(NamedBy(DocumentKinds.Runs, run => [(run.Portfolio, run.Snapshot)]))
            .Concat(NamedBy(
                DocumentKinds.Schedules, schedule => schedule.Running.Select(run => (run.Portfolio, run.Snapshot))));

    private async IAsyncEnumerable<string> NamedBy<T>(
        DocumentKind<T> kind, Func<T, IEnumerable<(string Portfolio, SnapshotStamp? Fit)>> fitsOf)
        where T : class
    {
        await foreach (var document in store.ScanAsync(kind))
        {
            foreach (var (portfolio, fit) in fitsOf(document.Value).Where(named => named.Fit is not null))
            {
                yield return Snapshot.NameOf(portfolio, fit!.Id);
            }
        }
    }

    private async Task<int> DropAsync(string portfolio, long revision, List<string> fits)
    {
        // An edit can take up an old fit again, so a portfolio that has changed since it was read is passed over.
        var changes = new Changes().Require(DocumentKinds.Portfolios, portfolio, stored =>
        {
            if (stored?.Revision != revision)
            {
                throw new StaleRevisionException($"The portfolio '{portfolio}' has changed.");
            }
        });
        fits.ForEach(fit => changes.Remove(DocumentKinds.Snapshots, fit));
        try
        {
            await store.CommitAsync(changes);
            return fits.Count;
        }
        catch (StaleRevisionException)
        {
            return 0;
        }
    }
}
