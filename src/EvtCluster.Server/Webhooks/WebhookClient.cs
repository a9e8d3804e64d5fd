using System.Globalization;
using System.Text.Json;
using EvtCluster.Extremes;
using Microsoft.AspNetCore.WebUtilities;

namespace EvtCluster.Server.Webhooks;

/// <param name="Status">Null where the listener gave no answer.</param>
internal sealed record DeliveryAttempt(int? Status, string Outcome)
{
    public bool Succeeded => Status is >= 200 and < 300;
}

/// <summary>Makes one signed attempt at a delivery.</summary>
internal sealed class WebhookClient : IDisposable
{
    public static readonly TimeSpan AnswerTime = TimeSpan.FromSeconds(15);

    // A proxy's loopback is not this machine's.
    private readonly HttpMessageInvoker direct = Invoker(useProxy: false), proxied = Invoker(useProxy: true);

    public async Task<DeliveryAttempt> SendAsync(Webhook webhook, WebhookDelivery delivery, CancellationToken stopping)
    {
        using var request = Request(webhook, delivery);
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(stopping);
        patience.CancelAfter(AnswerTime);
        try
        {
            var invoker = request.RequestUri!.IsLoopback ? direct : proxied;
            using var answer = await invoker.SendAsync(request, patience.Token);
            var status = (int)answer.StatusCode;
            var remedy = status is >= 300 and < 400 ? ". Redirects are not followed: give the final address" : "";
            return new DeliveryAttempt(status, $"{status} {ReasonPhrases.GetReasonPhrase(status)}{remedy}");
        }
        catch (OperationCanceledException) when (!stopping.IsCancellationRequested)
        {
            return new DeliveryAttempt(null, $"No answer within {AnswerTime.TotalSeconds} s");
        }
        catch (HttpRequestException fault)
        {
            // The cause of a garbled answer would quote it.
            var isOwnWords = fault.HttpRequestError is HttpRequestError.NameResolutionError
                or HttpRequestError.ConnectionError or HttpRequestError.SecureConnectionError;
            var cause = isOwnWords ? fault.GetBaseException().Message : "what came back was no HTTP response";
            return new DeliveryAttempt(null, $"No answer: {cause}");
        }
    }

    public void Dispose()
    {
        direct.Dispose();
        proxied.Dispose();
    }

    private static HttpRequestMessage Request(Webhook webhook, WebhookDelivery delivery)
    {
        var body = JsonSerializer.SerializeToUtf8Bytes(delivery.Message, EvtJson.Options);
        var timestamp = TimeProvider.System.GetUtcNow().ToUnixTimeSeconds().ToString(CultureInfo.InvariantCulture);
        return new HttpRequestMessage(HttpMethod.Post, webhook.Url)
        {
            Content = new ByteArrayContent(body) { Headers = { ContentType = new("application/json") } },
            Headers =
            {
                { "User-Agent", "EvtCluster" },
                { "webhook-id", delivery.Id },
                { "webhook-timestamp", timestamp },
                { "webhook-signature", WebhookSignature.Of(webhook.Secret!, delivery.Id, timestamp, body) },
            },
        };
    }

    private static HttpMessageInvoker Invoker(bool useProxy) => new(new SocketsHttpHandler
    {
        AllowAutoRedirect = false,
        UseCookies = false,
        UseProxy = useProxy,
        ActivityHeadersPropagator = null,
        ConnectTimeout = AnswerTime,
        PooledConnectionLifetime = TimeSpan.FromMinutes(5),
    });
}
