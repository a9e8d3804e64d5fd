using EvtCluster.Grains.Writes;
using EvtCluster.Storage.Documents;

namespace EvtCluster.Server.Webhooks;

/// <summary>
/// Sends one webhook's pending deliveries, oldest first. Each webhook is a follow-up of its own, so a listener that
/// hangs or fails holds up no other.
/// </summary>
internal sealed class WebhookSender(DocumentStore store, WebhookClient client) : IFollowUpHandler
{
    public const string Name = "webhook";
    public static readonly TimeSpan TryingTime = TimeSpan.FromDays(3);

    // A listener that refuses a few messages still gets the others, and one that refuses all is spared the backlog.
    private const int MostRefusalsInRound = 10;

    private static readonly TimeSpan LongestPause = TimeSpan.FromMinutes(15);
    private static readonly TimeSpan KeepingTime = TimeSpan.FromDays(90);

    public string Kind => Name;

    public int MostAtOnce => 2 * WebhookRegistry.MaxWebhooks;

    /// <summary>From a second, doubling, and a little at random so that webhooks do not fall into step.</summary>
    public TimeSpan PauseAfter(int failures) =>
        TimeSpan.FromSeconds(Math.Min(LongestPause.TotalSeconds, Math.Pow(2, failures - 1)))
        * (1 - (Random.Shared.NextDouble() / 5));

    public async Task RunAsync(FollowUp work, CancellationToken cancellation)
    {
        List<DeliveryAttempt> failed = [];
        WebhookDelivery? ahead = null;
        var pending = new Selection { Owners = [work.Subject], Tag = WebhookDelivery.PendingTag, Limit = 20 };
        await foreach (var stored in store.ScanAsync(WebhookDelivery.Documents, pending))
        {
            // Read each time, since a backlog may outlast the address, the secret or the webhook itself.
            if (await store.FindAsync(Webhook.Documents, work.Subject) is not { Value: var webhook })
            {
                return;
            }

            var attempt = await client.SendAsync(webhook, stored.Value, cancellation);
            ahead = After(Behind(ahead, stored.Value), attempt, TimeProvider.System.GetUtcNow());
            await store.CommitAsync(
                new Changes().Replace(WebhookDelivery.Documents, stored.Name, ahead, stored.Revision));
            if (ahead.State == DeliveryState.Pending)
            {
                failed.Add(attempt);
                if (attempt.Status is null || failed.Count == MostRefusalsInRound)
                {
                    break;
                }
            }
        }

        await ForgetOldAsync(work.Subject);
        if (failed is [.., var last])
        {
            throw new HttpRequestException(last.Outcome);
        }
    }

    /// <summary>
    /// Waiting behind a delivery that was given up counts as trying, or a dead listener's backlog would never end.
    /// </summary>
    public static WebhookDelivery Behind(WebhookDelivery? ahead, WebhookDelivery delivery) =>
        ahead is { State: DeliveryState.Failed, TriedSince: { } since } && delivery.Attempts == 0
            ? delivery with { TriedSince = new[] { since, delivery.CreatedAt }.Max() }
            : delivery;

    public static WebhookDelivery After(WebhookDelivery delivery, DeliveryAttempt attempt, DateTimeOffset now) =>
        delivery with
        {
            State = attempt switch
            {
                { Succeeded: true } => DeliveryState.Delivered,
                _ when now - delivery.TriedSince >= TryingTime => DeliveryState.Failed,
                _ => DeliveryState.Pending,
            },
            Attempts = delivery.Attempts + 1,
            TriedSince = delivery.TriedSince ?? now,
            LastAttemptAt = now,
            Outcome = attempt.Outcome,
        };

    private async Task ForgetOldAsync(string webhook)
    {
        var before = TimeProvider.System.GetUtcNow() - KeepingTime;
        var old = await store.ScanAsync(WebhookDelivery.Documents, new() { Owners = [webhook], Limit = 10 })
            .TakeWhile(stored => stored.Value.CreatedAt < before)
            .Where(stored => stored.Value.State != DeliveryState.Pending)
            .ToListAsync();
        if (old.Count > 0)
        {
            var changes = new Changes();
            old.ForEach(stored => changes.Remove(WebhookDelivery.Documents, stored.Name, stored.Revision));
            await store.CommitAsync(changes);
        }
    }
}
