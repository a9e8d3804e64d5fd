using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Grains;
using EvtCluster.Grains.Audit;
using EvtCluster.Grains.Datasets;
using EvtCluster.Grains.Portfolios;
using EvtCluster.Grains.Writes;
using EvtCluster.Server.Access;
using EvtCluster.Server.Hosting;
using EvtCluster.Storage.Documents;

namespace EvtCluster.Server.Views;

/// <param name="After">The <c>next</c> of the page before.</param>
/// <param name="Limit">The most items to give; 100 by default.</param>
internal readonly record struct Paging(string? After = null, int? Limit = null);

/// <param name="Next">Pass it as <c>after</c> for the next page; null on the last.</param>
internal sealed record Paged<T>(IReadOnlyList<T> Items, string? Next);

/// <summary>An open alert among those of several portfolios.</summary>
internal sealed record PortfolioAlert(string Portfolio, AlertKind Kind, string Message)
{
    public required string Id { get; init; }

    public required DateTimeOffset RaisedAt { get; init; }

    public required bool IsAcknowledged { get; init; }

    /// <summary>Whether the portfolio's figures, and so this alert, are from before its latest change.</summary>
    public bool OutOfDate { get; init; }

    public static PortfolioAlert Of(string portfolio, Alert alert) => new(portfolio, alert.Kind, alert.Message)
    {
        Id = alert.Id!,
        RaisedAt = alert.History[0].At,
        IsAcknowledged = alert.IsAcknowledged,
    };
}

/// <summary>
/// Lists what a key may see, straight from the store, so that a list of a thousand portfolios wakes no grain.
/// </summary>
internal sealed class Listings(DocumentStore store, IGrainFactory grains, PortfolioStatus status)
{
    public async Task<Paged<Dataset>> DatasetsAsync(ApiKey key, Paging paging) =>
        Map(await PageAsync(DocumentKinds.Datasets, new(), paging, dataset => Permissions.Sees(key, dataset)), found =>
            Permissions.AsSeenBy(key, found));

    public async Task<Paged<Portfolio>> PortfoliosAsync(ApiKey key, Paging paging)
    {
        var shown = await StatusAsync();
        return Map(await PageAsync(DocumentKinds.Portfolios, new() { Owners = key.Portfolios }, paging), shown);
    }

    /// <summary>Every open alert.</summary>
    /// <param name="portfolios">Null is all.</param>
    public async Task<List<PortfolioAlert>> AlertsAsync(string[]? portfolios)
    {
        var shown = await StatusAsync();
        return
        [
            .. from stored in await store.ListAsync(DocumentKinds.Portfolios, new() { Owners = portfolios })
               let portfolio = shown(stored.Value)
               from alert in portfolio.Alerts
               select PortfolioAlert.Of(portfolio.Name, alert) with { OutOfDate = portfolio.OutOfDate },
        ];
    }

    /// <summary>One portfolio's alerts, open and ended, the latest raised first.</summary>
    public async Task<Paged<Alert>> AlertHistoryAsync(ApiKey key, string portfolio, Paging paging)
    {
        var selection = new Selection { Owners = Owners(key, portfolio), NewestFirst = true };
        var open = (await grains.GetGrain<IPortfolioGrain>(portfolio).GetAsync()).Alerts;
        var page = await PageAsync(DocumentKinds.Alerts, selection, paging);

        // An open alert's numbers move between its events.
        return Map(page, alert => alert.IsOpen ? Array.Find(open, now => now.Id == alert.Id) ?? alert : alert);
    }

    /// <summary>Newest first, unfinished jobs with their present progress.</summary>
    public async Task<Paged<Job>> JobsAsync(
        ApiKey key, Paging paging, JobKind? kind = null, string? portfolio = null, JobState? state = null)
    {
        var active = state is JobState.Queued or JobState.Running;
        var selection = new Selection
        {
            Owners = Owners(key, portfolio),
            Tag = active ? DocumentKinds.ActiveTag : null,
            NewestFirst = true,
        };
        var page = await PageAsync(
            DocumentKinds.Jobs, selection, paging, job =>
                job.Kind == (kind ?? job.Kind) && (active || job.State == (state ?? job.State))
                && Permissions.Sees(key, job.Snapshot));
        var jobs = await Task.WhenAll(page.Items.Select(LiveAsync));
        return page with { Items = [.. jobs.Where(job => job.State == (state ?? job.State))] };
    }

    /// <summary>Every unfinished job, oldest first.</summary>
    public async Task<Job[]> QueueAsync() =>
        await Task.WhenAll((await store.ListAsync(DocumentKinds.Jobs, new() { Tag = DocumentKinds.ActiveTag }))
            .Select(job => LiveAsync(job.Value)));

    public Task<Paged<Schedule>> SchedulesAsync(ApiKey key, Paging paging, string? portfolio = null) =>
        PageAsync(DocumentKinds.Schedules, new() { Owners = Owners(key, portfolio) }, paging);

    public Task<Paged<PortfolioRun>> RunsAsync(ApiKey key, string portfolio, Paging paging) => PageAsync(
        DocumentKinds.Runs,
        new() { Owners = Owners(key, portfolio), NewestFirst = true },
        paging,
        run => Permissions.Sees(key, run.Snapshot));

    public async Task<Paged<ApiKey>> KeysAsync(Paging paging) =>
        Map(await PageAsync(KeyRing.Kind, new(), paging), stored => stored.Key);

    public Task<Paged<ChangeRecord>> ChangesAsync(Paging paging) =>
        PageAsync(DocumentKinds.ChangeRecords, new() { NewestFirst = true }, paging);

    /// <summary>Keeps a form that makes something new from replacing what has that name.</summary>
    public async Task RequireFreeAsync<T>(DocumentKind<T> kind, string name)
        where T : class
    {
        if (await store.FindAsync(kind, name) is not null)
        {
            throw new InputException($"The name '{name}' is taken by another {kind.Name}. Choose another.");
        }
    }

    private static string[]? Owners(ApiKey key, string? portfolio)
    {
        if (portfolio is null)
        {
            return key.Portfolios;
        }

        Permissions.CheckPortfolio(key, Names.Checked("portfolio", portfolio));
        return [portfolio];
    }

    private static Paged<TOut> Map<TIn, TOut>(Paged<TIn> page, Func<TIn, TOut> map) =>
        new([.. page.Items.Select(map)], page.Next);

    /// <summary>Call it before reading, so that a refit which ends meanwhile leaves no old figure unmarked.</summary>
    private async Task<Func<PortfolioState, Portfolio>> StatusAsync()
    {
        var awaited = await store.PendingAsync(PortfolioRefits.Name);
        return stored => status.Of(new PortfolioStanding(stored, awaited.Overlaps(stored.WithMembers())));
    }

    private async Task<Job> LiveAsync(Job stored)
    {
        try
        {
            return stored.HasEnded ? stored : await grains.GetGrain<ICoordinatorGrain>(stored.Id).GetStatusAsync();
        }
        catch (RefusalException)
        {
            // Its portfolio was deleted after the list was read.
            return stored;
        }
    }

    public async Task<Paged<T>> PageAsync<T>(
        DocumentKind<T> kind, Selection selection, Paging paging, Func<T, bool>? keep = null)
        where T : class
    {
        var limit = paging.Limit ?? 100;
        if (limit is < 1 or > ServiceLimits.PageSize || paging.After?.Any(char.IsControl) == true)
        {
            throw new InputException(
                $"Give a limit from 1 to {ServiceLimits.PageSize}, and as 'after' only the 'next' of the page before.");
        }

        List<Stored<T>> kept = [];
        selection = selection with { After = paging.After, Limit = Math.Max(limit + 1, keep is null ? 0 : 100) };
        List<Stored<T>> batch;
        do
        {
            batch = await store.ListAsync(kind, selection);
            kept.AddRange(batch.Where(stored => keep?.Invoke(stored.Value) ?? true));
            selection = selection with { After = batch.LastOrDefault()?.Position };
        }
        while (kept.Count <= limit && batch.Count == selection.Limit);
        return new(
            [.. kept.Take(limit).Select(stored => stored.Value)], kept.Count > limit ? kept[limit - 1].Position : null);
    }
}
