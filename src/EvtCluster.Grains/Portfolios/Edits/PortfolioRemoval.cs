using EvtCluster.Contracts;
using EvtCluster.Grains.Audit;
using EvtCluster.Grains.Datasets;
using EvtCluster.Grains.Jobs;
using EvtCluster.Grains.Writes;
using EvtCluster.Storage.Documents;

namespace EvtCluster.Grains.Portfolios;

/// <summary>
/// Deletes a portfolio in one transaction, after which no job or schedule can be made for it. Those that it has are
/// other grains', and are erased next; a follow-up in that transaction sees to it if the silo dies first.
/// </summary>
internal sealed class PortfolioRemoval(
    DocumentStore store,
    IGrainFactory grains,
    JobLauncher jobs,
    TimeProvider clock,
    PortfolioDocument document,
    PortfolioLinks links)
{
    private string Name => document.Name;

    public async Task DeleteAsync(WriteConditions conditions)
    {
        // A crash between a roll-up's change and its leaving can leave its name here.
        foreach (var rollUp in (await document.FindAsync())?.RollUps ?? [])
        {
            if (!await grains.GetGrain<IPortfolioControl>(rollUp).HoldsAsync(Name))
            {
                await document.LeaveAsync(rollUp);
            }
        }

        await document.UpdateAsync((stored, changes) =>
        {
            conditions.RequireAll(Name, stored);
            RequireFree(document.Require(stored), conditions);
            var remains = new Remains(conditions.By, Ties.Of(stored));
            changes
                .RemoveOwned(DocumentKinds.Snapshots, Name)
                .RemoveOwned(DocumentKinds.Runs, Name)
                .RemoveOwned(DocumentKinds.Alerts, Name)
                .RemoveOwned(DocumentKinds.HeldBooks, Name)
                .RemoveOwned(DocumentKinds.DayReports, Name)
                .RemoveOwned(DocumentKinds.Forecasts, Name)
                .CancelFollowUp(DataAgeWatch.Name, Name)
                .CancelFollowUp(PortfolioRefits.Name, Name)
                .FollowUp(RemovalFollowUp.Name, Name, remains, after: TimeSpan.FromSeconds(2))
                .Record(clock, conditions.By, "portfolio.delete", Name, before: stored!.Definition);
            return null;
        });
        await FinishAsync();
    }

    /// <summary>
    /// Erases what a deleted portfolio of this name left, if anything. Its successor must not inherit it.
    /// </summary>
    public async Task FinishAsync()
    {
        if (await store.FindAsync(FollowUp.Documents, FollowUp.NameOf(RemovalFollowUp.Name, Name)) is not { } owed)
        {
            return;
        }

        var remains = owed.Value.PayloadAs<Remains>();
        await jobs.EraseAllAsync(Name, remains.By);
        await links.ReleaseAsync(remains.Ties);
        await store.CommitAsync(new Changes().CancelFollowUp(RemovalFollowUp.Name, Name));
    }

    private static void RequireFree(PortfolioState portfolio, WriteConditions caller)
    {
        if (portfolio.RollUps.Length > 0)
        {
            var which = Array.Find(portfolio.RollUps, caller.Covers) is { } known
                ? $"the roll-up '{known}'"
                : "a roll-up";
            throw new RefusalException(
                Refusal.Conflict, $"The portfolio '{portfolio.Name}' is part of {which}. Take it out of that first.");
        }
    }

    private sealed record Remains(string By, Ties Ties);
}

internal sealed class RemovalFollowUp(IGrainFactory grains) : IFollowUpHandler
{
    public const string Name = "portfolio-removal";

    public string Kind => Name;

    public Task RunAsync(FollowUp work, CancellationToken cancellation) =>
        grains.GetGrain<IPortfolioControl>(work.Subject).FinishRemovalAsync().WaitAsync(cancellation);
}
