using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Grains.Audit;
using EvtCluster.Grains.Silos;
using EvtCluster.Grains.Workers;
using EvtCluster.Grains.Writes;
using EvtCluster.Storage.Documents;

namespace EvtCluster.Grains.Portfolios;

/// <summary>
/// One portfolio's edits and refits, which its grain runs one at a time. Each has a worker fit the book, and then
/// commits the definition, the fit and its figures together.
/// </summary>
internal sealed class PortfolioWriter(
    Snapshots snapshots, WorkerPool workers, TimeProvider clock, PortfolioDocument document, PortfolioLinks links)
{
    private string Name => document.Name;

    public async Task EditAsync(PortfolioEdit edit, WriteConditions conditions)
    {
        var before = await document.FindAsync();
        conditions.RequireAll(Names.Checked("portfolio", Name), before);
        var definition = edit.Apply(() => document.Require(before).Definition);
        PortfolioRules.Check(definition);
        await links.WithDraftAsync(definition, conditions, async draft =>
        {
            var level = (definition.Limits ?? new RiskLimits()).Level;
            var fit = HasFiguresOf(before, draft, level)
                ? null
                : await workers.RunAsync(
                    new Asker(conditions.By, CancellationToken.None), new FitTask(Name, draft, level));
            await document.UpdateAsync((stored, changes) =>
            {
                conditions.RequireAll(Name, stored);
                RequireUnchanged(stored, before);
                var next = fit is null ? stored! : Fitted(stored, definition, fit, changes);
                return Names.IdOf(stored?.Definition) == Names.IdOf(definition)
                    ? next
                    : Edited(stored, next with { Definition = definition }, conditions.By, changes);
            });
        });
    }

    /// <summary>Fits the newest data with this release, unless that is done already.</summary>
    /// <exception cref="InputException">
    /// It cannot be fitted. The portfolio then keeps its fit, and the reason.
    /// </exception>
    public async Task RefitAsync()
    {
        var before = await document.GetAsync();
        await links.WithDraftAsync(before.Definition, caller: null, async draft =>
        {
            if (HasFiguresOf(before, draft, before.Limits.Level))
            {
                return;
            }

            try
            {
                var fit = await workers.RunAsync(Asker.Service, new FitTask(Name, draft, before.Limits.Level));
                await document.UpdateAsync((stored, changes) =>
                    Fitted(RequireUnchanged(stored, before), before.Definition, fit, changes));
            }
            catch (InputException refusal)
            {
                var failure = $"Version {draft.Stamp.Data.Number} of the dataset '{draft.Stamp.Dataset}' could not be "
                    + $"fitted. {refusal.Message}";
                await document.UpdateAsync((stored, _) =>
                    stored is null || stored.RefitFailure == failure ? stored : stored with { RefitFailure = failure });
                throw new InputException(failure);
            }
        });
    }

    /// <summary>Refits if the data has changed, and otherwise keeps the fit, whichever release made it.</summary>
    public async Task FollowAsync()
    {
        try
        {
            if (await document.FindAsync() is not { } portfolio)
            {
                return;
            }

            if (!await links.IsCurrentAsync(portfolio))
            {
                await RefitAsync();
            }
            else if (portfolio.LacksFigures)
            {
                await AddMissingFiguresAsync(portfolio);
            }
        }
        catch (InputException)
        {
            // The portfolio now carries the reason, as an alert.
        }
    }

    /// <summary>The portfolio as it would be with one of its stored fits.</summary>
    public async Task<PortfolioState> WithFitAsync(PortfolioState portfolio, SnapshotStamp stamp)
    {
        if (stamp.Id == portfolio.Snapshot.Id)
        {
            return portfolio;
        }

        var fit = await FiguresOfAsync(stamp, portfolio.Limits.Level);
        return PortfolioState.Of(Name, portfolio, fit.Snapshot.Definition with { Limits = portfolio.Limits }, fit);
    }

    private static bool HasFiguresOf(PortfolioState? portfolio, Snapshot draft, double level) =>
        portfolio is { RefitFailure: null, LacksFigures: false }
        && portfolio.Snapshot.Id == draft.Stamp.Id
        && portfolio.Headline.Level == level;

    /// <summary>Only a second activation, which a failing cluster can briefly have, writes during a fit.</summary>
    private PortfolioState? RequireUnchanged(PortfolioState? stored, PortfolioState? before) =>
        (stored?.Revision, stored?.Snapshot.Id) == (before?.Revision, before?.Snapshot.Id)
            ? stored
            : throw new RefusalException(
                Refusal.Conflict, $"The portfolio '{Name}' changed while it was being fitted. Send the request again.");

    private async Task<BookFit> FiguresOfAsync(SnapshotStamp stamp, double level)
    {
        var snapshot = await snapshots.LoadAsync(Name, stamp);
        return await workers.RunAsync(Asker.Service, new FitTask(Name, snapshot with { Joint = null }, level));
    }

    private async Task AddMissingFiguresAsync(PortfolioState before)
    {
        var fit = await FiguresOfAsync(before.Snapshot, before.Headline.Level);
        var reported =
            before.Headline with { Horizon = fit.Headline.Horizon, StressHorizon = fit.Headline.StressHorizon };
        fit = fit with { Headline = reported, Warnings = before.Warnings };
        await document.UpdateAsync((stored, changes) =>
            Fitted(RequireUnchanged(stored, before), before.Definition, fit, changes));
    }

    private PortfolioState Fitted(PortfolioState? stored, PortfolioDefinition definition, BookFit fit, Changes changes)
    {
        changes.Add(DocumentKinds.Snapshots, Snapshot.NameOf(Name, fit.Stamp.Id), fit.Snapshot, owner: Name);
        return PortfolioState.Of(Name, stored, definition, fit);
    }

    private PortfolioState Edited(PortfolioState? before, PortfolioState after, string by, Changes changes)
    {
        var action = before is null ? "portfolio.create" : "portfolio.change";
        changes.Record(clock, by, action, Name, $"fit {after.Snapshot.Id}", before?.Definition, after.Definition);
        return after with { Revision = Revisions.New() };
    }
}
