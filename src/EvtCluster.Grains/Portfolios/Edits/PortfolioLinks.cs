using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Grains.Datasets;
using EvtCluster.Grains.Writes;
using EvtCluster.Storage.Documents;

namespace EvtCluster.Grains.Portfolios;

/// <summary>What a portfolio is tied to: its own datasets, or as a roll-up the portfolios below it.</summary>
internal sealed record Ties(string[] Datasets, string[] Members)
{
    public static Ties Of(PortfolioState? portfolio) =>
        new(portfolio?.Definition.AllDatasets() ?? [], portfolio?.Snapshot.Members ?? []);
}

/// <summary>A snapshot still to be fitted, with the tree that it was drafted from if it is a roll-up's.</summary>
internal sealed record LinkedDraft(Snapshot Snapshot, RollUpTree? Tree)
{
    /// <summary>Two roll-ups that are edited at once could otherwise each come to hold the other.</summary>
    public void RequireSameTree(Changes changes)
    {
        foreach (var (member, children) in Tree?.Members ?? [])
        {
            changes.Require(DocumentKinds.Portfolios, member, stored =>
            {
                if (stored is null || !(stored.Value.Definition.Children ?? []).SequenceEqual(children ?? []))
                {
                    throw new RefusalException(
                        Refusal.Conflict, $"The children of '{member}' changed meanwhile. Send the request again.");
                }
            });
        }
    }
}

/// <summary>
/// Ties a portfolio to what it rests on, which then refits it after each change and cannot be deleted. A tie is made
/// before the reading, so that no change can fall between the two, and is undone if the write does not use it.
/// </summary>
internal sealed class PortfolioLinks(
    DocumentStore store, IGrainFactory grains, TimeProvider clock, PortfolioDocument document)
{
    private readonly HashSet<string> datasetsInHand = [];
    private readonly HashSet<string> membersInHand = [];

    private string Name => document.Name;

    /// <summary>Drafts the snapshot of a definition on the newest data, and keeps that data for the write.</summary>
    /// <param name="caller">Null for a refit, which is nobody's change.</param>
    public async Task WithDraftAsync(
        PortfolioDefinition definition, WriteConditions? caller, Func<LinkedDraft, Task> write)
    {
        var before = Ties.Of(await document.FindAsync());
        datasetsInHand.UnionWith(before.Datasets);
        membersInHand.UnionWith(before.Members);
        try
        {
            await write(await DraftAsync(
                definition, dataset => AttachAsync(dataset, caller), member => JoinAsync(member, caller)));
        }
        finally
        {
            var tied = new Ties([.. datasetsInHand], [.. membersInHand]);
            datasetsInHand.Clear();
            membersInHand.Clear();
            await ReleaseAsync(tied);
        }
    }

    public async Task<PortfolioStanding> StandingAsync()
    {
        var portfolio = await document.GetAsync();
        if (portfolio.Definition.Children is null)
        {
            return new PortfolioStanding(portfolio, AwaitsRefit: !await IsCurrentAsync(portfolio));
        }

        // Asking every member is slow, and needless unless one of them is owed a refit. The portfolio is read again
        // after that, so that a refit which ends meanwhile cannot leave old figures unmarked.
        var refits = portfolio.WithMembers().Select(name => FollowUp.NameOf(PortfolioRefits.Name, name));
        var owed = await store.ListAsync(FollowUp.Documents, new() { Names = [.. refits], Limit = 1 });
        portfolio = await document.GetAsync();
        return new PortfolioStanding(portfolio, AwaitsRefit: owed.Count > 0 && !await IsCurrentAsync(portfolio));
    }

    /// <summary>Whether the fit is of the newest data and, in a roll-up, of its members' present books.</summary>
    public async Task<bool> IsCurrentAsync(PortfolioState portfolio)
    {
        try
        {
            if (portfolio.Definition.Children is null)
            {
                var sources = portfolio.Snapshot.Sources;
                var newest = await Task.WhenAll(sources.Select(source => ReadAsync(source.Dataset)));
                return newest.Zip(sources).All(pair => pair.First.Newest.Number == pair.Second.Data.Number);
            }

            var draft = await DraftAsync(portfolio.Definition, ReadAsync, member => Portfolio(member).GetStateAsync());
            return draft.Snapshot.Stamp.Id == portfolio.Snapshot.Id;
        }
        catch (Exception fault) when (fault is InputException or RefusalException { Reason: Refusal.NotFound })
        {
            // The tree no longer holds together, or an edit has meanwhile let go of something that was then deleted.
            return false;
        }
    }

    public async Task<bool> UsesAsync(string dataset) =>
        datasetsInHand.Contains(dataset) || Ties.Of(await document.FindAsync()).Datasets.Contains(dataset);

    public async Task<bool> HoldsAsync(string member) =>
        membersInHand.Contains(member) || Ties.Of(await document.FindAsync()).Members.Contains(member);

    /// <summary>Undoes those of the ties that the stored portfolio does not need.</summary>
    public async Task ReleaseAsync(Ties ties)
    {
        var needed = Ties.Of(await document.FindAsync());
        foreach (var dataset in ties.Datasets.Except(needed.Datasets))
        {
            await grains.GetGrain<IDatasetControl>(dataset).DetachAsync(Name);
        }

        foreach (var member in ties.Members.Except(needed.Members))
        {
            await Portfolio(member).LeaveAsync(Name);
        }
    }

    private IPortfolioControl Portfolio(string name) => grains.GetGrain<IPortfolioControl>(name);

    private Task<Dataset> ReadAsync(string dataset) => grains.GetGrain<IDatasetGrain>(dataset).GetAsync();

    private async Task<LinkedDraft> DraftAsync(
        PortfolioDefinition definition,
        Func<string, Task<Dataset>> ownDataset,
        Func<string, Task<PortfolioState>> member)
    {
        var tree = definition.Children is { } children
            ? await RollUpTree.OfAsync(Name, children, async name => (await member(name)).Definition)
            : null;

        // A roll-up hears of new data through its members, which are tied to it.
        var datasets = tree is null
            ? await Task.WhenAll(definition.AllDatasets().Select(ownDataset))
            : await Task.WhenAll(
                tree.Parts.SelectMany(part => part.Definition.AllDatasets()).Distinct().Select(ReadAsync));
        var sources = new BookSources(
            [.. datasets.Select(dataset => new DataSource { Dataset = dataset.Name, Data = dataset.Newest })],
            [.. tree?.Parts ?? []],
            [.. tree?.Members.Select(each => each.Key) ?? []]);
        return new LinkedDraft(Snapshot.Draft(definition, sources, clock.GetUtcNow()), tree);
    }

    private async Task<Dataset> AttachAsync(string dataset, WriteConditions? caller)
    {
        datasetsInHand.Add(dataset);
        try
        {
            return await grains.GetGrain<IDatasetControl>(dataset).AttachAsync(Name, caller);
        }
        catch (RefusalException refusal) when (refusal.Reason == Refusal.NotFound)
        {
            // A limited key is told the same of what does not exist as of what is another's.
            caller?.RequireRight(caller.Portfolios is null);
            throw;
        }
    }

    private Task<PortfolioState> JoinAsync(string member, WriteConditions? caller)
    {
        caller?.RequirePortfolio(member);
        membersInHand.Add(member);
        return Portfolio(member).JoinAsync(Name);
    }
}
