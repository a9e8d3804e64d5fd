using EvtCluster.Grains;
using EvtCluster.Grains.Webhooks;
using EvtCluster.Grains.Writes;
using EvtCluster.Storage.Documents;

namespace EvtCluster.Server.Webhooks;

/// <summary>Turns news of an alert into a delivery for each webhook that wants it.</summary>
internal sealed class WebhookFanOut(DocumentStore store) : IFollowUpHandler
{
    public string Kind => AlertNotice.FollowUpKind;

    // So that an alert's end is never queued before its beginning.
    public int MostAtOnce => 1;

    /// <summary>Adding it again changes nothing, so the same news is never two messages.</summary>
    public static Changes Queue(Changes changes, WebhookDelivery delivery) => changes
        .RequireExists(Webhook.Documents, delivery.Webhook, () => Names.NotFound("webhook", delivery.Webhook))
        .Add(WebhookDelivery.Documents, delivery.Id, delivery)
        .FollowUp(WebhookSender.Name, delivery.Webhook);

    public async Task RunAsync(FollowUp work, CancellationToken cancellation)
    {
        var notice = work.PayloadAs<AlertNotice>();
        var deliveries = (await store.ListAsync(Webhook.Documents, new()))
            .Where(webhook => webhook.Value.Wants(notice.Portfolio, notice.Alert.Kind))
            .Select(webhook => new WebhookDelivery(
                $"msg_{Names.IdOf(work.Subject, webhook.Name)}",
                webhook.Name,
                WebhookMessage.Of(notice),
                TimeProvider.System.GetUtcNow()))
            .ToList();
        if (deliveries.Count > 0)
        {
            await store.CommitAsync(deliveries.Aggregate(new Changes(), Queue));
        }
    }
}
