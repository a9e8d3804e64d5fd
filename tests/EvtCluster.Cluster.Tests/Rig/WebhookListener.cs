using System.Collections.Concurrent;
using System.Net;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;

namespace EvtCluster.Cluster.Tests;

/// <summary>Takes webhooks' deliveries on loopback.</summary>
internal sealed class WebhookListener : IDisposable
{
    private readonly HttpListener listener = new();

    public WebhookListener()
    {
        listener.Prefixes.Add(Url);
        listener.Start();
        _ = ListenAsync();
    }

    public string Url { get; } = $"http://127.0.0.1:{EvtProcess.FreePort()}/";

    public ConcurrentQueue<Received> Requests { get; } = new();

    /// <summary>What it answers. Null never answers.</summary>
    public int? Status { get; set; } = 204;

    public string? RedirectsTo { get; init; }

    public async Task<Received> UntilAsync(Func<Received, bool> wanted)
    {
        await Eventually.TrueAsync(() => Requests.Any(wanted));
        return Requests.First(wanted);
    }

    public void Dispose() => listener.Abort();

    private async Task ListenAsync()
    {
        while (listener.IsListening)
        {
            var exchange = await listener.GetContextAsync();
            using var body = new StreamReader(exchange.Request.InputStream);
            var (headers, status) = (exchange.Request.Headers, Status);
            Requests.Enqueue(new Received(
                headers["webhook-id"]!,
                headers["webhook-timestamp"]!,
                headers["webhook-signature"]!,
                await body.ReadToEndAsync(),
                status));
            if (status is not null)
            {
                (exchange.Response.StatusCode, exchange.Response.RedirectLocation) = (status.Value, RedirectsTo);
                exchange.Response.Close();
            }
        }
    }

    internal sealed record Received(string Id, string Timestamp, string Signature, string Body, int? Answer)
    {
        public JsonNode Json => JsonNode.Parse(Body)!;

        public bool Is(string type, string kind) => ((string?)Json["type"], (string?)Json["kind"]) == (type, kind);

        /// <summary>Checks the signature as a receiver would.</summary>
        public bool IsSignedWith(string secret) => Signature == "v1," + Convert.ToBase64String(HMACSHA256.HashData(
            Convert.FromBase64String(secret["whsec_".Length..]), Encoding.UTF8.GetBytes($"{Id}.{Timestamp}.{Body}")));
    }
}
