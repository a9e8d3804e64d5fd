using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Grains;
using EvtCluster.Grains.Audit;
using EvtCluster.Grains.Writes;
using EvtCluster.Server.Views;
using EvtCluster.Storage.Documents;

namespace EvtCluster.Server.Webhooks;

/// <summary>What administrators do with webhooks, through the API and the pages alike.</summary>
internal sealed class WebhookRegistry(DocumentStore store, Listings listings, ClusterSettings settings)
{
    public const int MaxWebhooks = 200;

    public async Task<Paged<Webhook>> ListAsync(Paging paging)
    {
        var page = await listings.PageAsync(Webhook.Documents, new(), paging);
        return page with { Items = await Task.WhenAll(page.Items.Select(ShownAsync)) };
    }

    public async Task<Webhook> GetAsync(string name) => await ShownAsync(
        Known((await store.FindAsync(Webhook.Documents, Names.Checked("webhook", name)))?.Value, name));

    /// <summary>A new webhook comes back with its secret. One that is changed keeps it, unseen.</summary>
    public async Task<Webhook> PutAsync(string name, WebhookDefinition definition, WriteConditions conditions)
    {
        definition.Check();
        var all = await store.ListAsync(Webhook.Documents, new());
        if (all.Count >= MaxWebhooks && all.All(webhook => webhook.Name != name))
        {
            throw new InputException($"There are {MaxWebhooks} webhooks already. Delete one that is not needed.");
        }

        var fresh = new Webhook
        {
            Name = name,
            Url = definition.Url,
            Revision = Revisions.Original,
            CreatedAt = settings.Clock.GetUtcNow(),
            CreatedBy = conditions.By,
            Secret = WebhookSignature.NewSecret(),
        };
        var saved = await ChangeAsync(name, conditions, "webhook.put", stored => (stored ?? fresh) with
        {
            Url = definition.Url,
            Portfolios = definition.Portfolios,
            Kinds = definition.Kinds,
        });
        return await ShownAsync(saved!) with { Secret = saved!.Secret == fresh.Secret ? saved.Secret : null };
    }

    public async Task<Webhook> RenewSecretAsync(string name, WriteConditions conditions)
    {
        var secret = WebhookSignature.NewSecret();
        return (await ChangeAsync(
            name, conditions, "webhook.secret", stored => Known(stored, name) with { Secret = secret }))!;
    }

    public Task DeleteAsync(string name, WriteConditions conditions) => ChangeAsync(
        name, conditions, "webhook.delete", stored => stored is null ? throw Names.NotFound("webhook", name) : null);

    /// <summary>Newest first.</summary>
    public async Task<Paged<WebhookDelivery>> DeliveriesAsync(string? webhook, Paging paging)
    {
        string[]? owners = webhook is null ? null : [(await GetAsync(webhook)).Name];
        var selection = new Selection { Owners = owners, NewestFirst = true };
        return await listings.PageAsync(WebhookDelivery.Documents, selection, paging);
    }

    public async Task<WebhookDelivery> TestAsync(string name, string by)
    {
        var now = TimeProvider.System.GetUtcNow();
        var delivery = new WebhookDelivery(
            $"msg_{Names.NewId()}", Names.Checked("webhook", name), WebhookMessage.Test(name, now), now);
        await store.CommitAsync(
            WebhookFanOut.Queue(new Changes(), delivery).Record(settings.Clock, by, "webhook.test", name));
        return delivery;
    }

    /// <summary>Queues a delivery again under its own id, and ends any pause between attempts.</summary>
    public async Task<WebhookDelivery> ResendAsync(string name, string id, string by)
    {
        var stored = Names.IsValid(id) ? await store.FindAsync(WebhookDelivery.Documents, id) : null;
        if (stored is null || stored.Value.Webhook != name)
        {
            throw new RefusalException(Refusal.NotFound, "The webhook has no such delivery. Check the list of them.");
        }

        var delivery = stored.Value with { State = DeliveryState.Pending, TriedSince = null };
        await store.CommitAsync(WebhookFanOut.Queue(new Changes(), delivery)
            .Put(WebhookDelivery.Documents, id, delivery)
            .Record(settings.Clock, by, "webhook.resend", name, id));
        return delivery;
    }

    private static Webhook Known(Webhook? stored, string name) => stored ?? throw Names.NotFound("webhook", name);

    private static WebhookDefinition? ForRecord(Webhook? webhook) => webhook is null
        ? null
        : new WebhookDefinition { Url = webhook.Origin(), Portfolios = webhook.Portfolios, Kinds = webhook.Kinds };

    /// <summary>A misspelt portfolio would silence its alerts. It is not refused, since it may be made later.</summary>
    private async Task<Webhook> ShownAsync(Webhook webhook)
    {
        var named = webhook.Portfolios ?? [];
        var found = await store.ListAsync(DocumentKinds.Portfolios, new() { Names = named });
        var unknown = string.Join(", ", named.Except(found.Select(portfolio => portfolio.Name)));
        var message = $"The webhook {webhook.Name} names portfolios that do not exist: {unknown}. Check the spelling.";
        return webhook with { Secret = null, Warnings = unknown == "" ? [] : [new("unknown-portfolio", message)] };
    }

    private async Task<Webhook?> ChangeAsync(
        string name, WriteConditions conditions, string action, Func<Webhook?, Webhook?> change)
    {
        using var document = new OwnDocument<Webhook>(store, Webhook.Documents, Names.Checked("webhook", name));
        await document.UpdateAsync((stored, changes) =>
        {
            conditions.RequireRevision("webhook", name, stored?.Revision);
            var changed = change(stored) is { } kept ? kept with { Revision = Revisions.New() } : null;
            changes.Record(settings.Clock, conditions.By, action, name, null, ForRecord(stored), ForRecord(changed));
            // A mended address or secret is tried at once.
            _ = changed is null
                ? changes.RemoveOwned(WebhookDelivery.Documents, name).CancelFollowUp(WebhookSender.Name, name)
                : changes.FollowUp(WebhookSender.Name, name);
            return changed;
        });
        return document.Value;
    }
}
