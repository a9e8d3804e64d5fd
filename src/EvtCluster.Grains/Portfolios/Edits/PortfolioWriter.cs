using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Grains.Audit;
using EvtCluster.Grains.Silos;
using EvtCluster.Grains.Writes;
using EvtCluster.Storage.Documents;

namespace EvtCluster.Grains.Portfolios;

/// <summary>
/// One portfolio's edits and refits, which its grain runs one at a time. Each has a worker fit the book, and then
/// commits the definition, the fit, its figures and the day's report together.
/// </summary>
internal sealed class PortfolioWriter(
    PortfolioFitter fitter, TimeProvider clock, PortfolioDocument document, PortfolioLinks links)
{
    private string Name => document.Name;

    public async Task EditAsync(PortfolioEdit edit, WriteConditions conditions)
    {
        conditions.RequireAll(Names.Checked("portfolio", Name), await document.FindAsync());
        await AddMissingFiguresAsync();
        var before = await document.FindAsync();
        var dated = DatedEdit.Of(edit.Apply(() => document.Require(before).Definition), before);
        var definition = dated.Definition;
        PortfolioRules.Check(definition);
        await links.WithDraftAsync(definition, conditions, async draft =>
        {
            var level = (definition.Limits ?? new RiskLimits()).Level;
            var fit = HasFiguresOf(before, draft.Snapshot, level)
                ? null
                : await fitter.FitAsync(Name, draft.Snapshot, level, new Asker(conditions.By, CancellationToken.None));
            await document.UpdateAsync((stored, changes) =>
            {
                conditions.RequireAll(Name, stored);
                RequireUnchanged(stored, before);
                draft.RequireSameTree(changes);
                var isEdit = dated.Dated.Count > 0 || Names.IdOf(stored?.Definition) != Names.IdOf(definition);
                if (fit is null && !isEdit)
                {
                    return stored;
                }

                var next = fit is null
                    ? stored! with { Definition = definition }
                    : PortfolioState.Of(Name, stored, definition, fit.Fit);
                next = dated.Keep(stored, next, changes);
                fit?.Keep(next, changes, clock.GetUtcNow());
                return isEdit ? Recorded(stored, next, dated, conditions.By, changes) : next;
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
        var changed = "The book";
        try
        {
            await links.WithDraftAsync(before.Definition, caller: null, async draft =>
            {
                changed = NewData(before.Snapshot, draft.Snapshot.Stamp) ?? changed;
                if (!HasFiguresOf(before, draft.Snapshot, before.Limits.Level))
                {
                    await CommitAsync(
                        before, await fitter.FitAsync(Name, draft.Snapshot, before.Limits.Level, Asker.Service));
                }
            });
        }
        catch (InputException refusal)
        {
            var failure = $"{changed} could not be fitted. {refusal.Message}";
            await document.UpdateAsync((stored, _) =>
                stored is null || stored.RefitFailure == failure ? stored : stored with { RefitFailure = failure });
            throw new InputException(failure);
        }
    }

    /// <summary>
    /// Refits if what it rests on has changed, and otherwise keeps the fit, whichever release made it.
    /// </summary>
    public async Task FollowAsync()
    {
        await AddMissingFiguresAsync();
        try
        {
            if (await document.FindAsync() is { } portfolio
                && (portfolio.RefitFailure is not null || !await links.IsCurrentAsync(portfolio)))
            {
                await RefitAsync();
            }
        }
        catch (InputException)
        {
            // The portfolio now carries the reason, as an alert.
        }
    }

    private static bool HasFiguresOf(PortfolioState? portfolio, Snapshot draft, double level) =>
        portfolio is { RefitFailure: null, LacksFigures: false }
        && portfolio.Snapshot.Id == draft.Stamp.Id
        && portfolio.Headline.Level == level;

    private static string? NewData(SnapshotStamp before, SnapshotStamp after) => after.Sources
        .ExceptBy(before.Sources.Select(old => (old.Dataset, old.Data.Number)), now => (now.Dataset, now.Data.Number))
        .Select(source => $"Version {source.Data.Number} of the dataset '{source.Dataset}'")
        .FirstOrDefault();

    /// <summary>Only a second activation, which a failing cluster can briefly have, writes during a fit.</summary>
    private void RequireUnchanged(PortfolioState? stored, PortfolioState? before)
    {
        if ((stored?.Revision, stored?.Snapshot.Id) != (before?.Revision, before?.Snapshot.Id))
        {
            throw new RefusalException(
                Refusal.Conflict, $"The portfolio '{Name}' changed while it was being fitted. Send the request again.");
        }
    }

    /// <summary>The figures that release 0.1.0 reported stay as they were, to the last digit.</summary>
    private async Task AddMissingFiguresAsync()
    {
        if (await document.FindAsync() is not { LacksFigures: true } before)
        {
            return;
        }

        try
        {
            var again = await fitter.FitAgainAsync(Name, before.Snapshot, before.Headline.Level);
            var (horizon, stressHorizon) = (again.Fit.Headline.Horizon, again.Fit.Headline.StressHorizon);
            var reported = again.Fit with
            {
                Headline = before.Headline with { Horizon = horizon, StressHorizon = stressHorizon },
                Warnings = before.Warnings,
            };
            await CommitAsync(before, again with { Fit = reported }, before.RefitFailure);
        }
        catch (InputException)
        {
            // This release refuses the book. It keeps its old figures, and its next refit says why.
        }
    }

    private Task CommitAsync(PortfolioState before, FitToKeep fit, string? failure = null) =>
        document.UpdateAsync((stored, changes) =>
        {
            RequireUnchanged(stored, before);
            var next = PortfolioState.Of(Name, stored, before.Definition, fit.Fit) with { RefitFailure = failure };
            next = new DatedEdit(before.Definition, []).Keep(stored, next, changes);
            fit.Keep(next, changes, clock.GetUtcNow());
            return next;
        });

    private PortfolioState Recorded(
        PortfolioState? before, PortfolioState after, DatedEdit edit, string by, Changes changes)
    {
        var action = before is null ? "portfolio.create" : "portfolio.change";
        var days = edit.Dated.Count == 0 ? "" : $"; positions dated {edit.Dated.Keys[0]:O} to {edit.Dated.Keys[^1]:O}";
        changes.Record(clock, by, action, Name, $"fit {after.Snapshot.Id}{days}", before?.Definition, after.Definition);
        return after with { Revision = Revisions.New() };
    }
}
