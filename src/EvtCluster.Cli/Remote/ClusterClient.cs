using System.Net;
using System.Net.Http.Json;
using System.Text.Json;
using System.Text.Json.Nodes;
using EvtCluster.Contracts;
using EvtCluster.Extremes;

namespace EvtCluster.Cli.Remote;

/// <summary>
/// Calls a frontend's API. The key comes from the environment, where other users' process lists do not show it.
/// </summary>
internal sealed class ClusterClient : IDisposable
{
    private const int PollTries = 60;

    private readonly HttpClient http;
    private readonly CancellationToken cancellation;

    public ClusterClient(string? url, CancellationToken cancellation)
    {
        if (!Uri.TryCreate(url?.TrimEnd('/') + "/api/v1/", UriKind.Absolute, out var api)
            || api.Scheme is not ("http" or "https"))
        {
            throw new InputException(
                "The service's address is missing or is no URL. "
                + "Give --cluster or EVT_CLUSTER, such as http://127.0.0.1:5080.");
        }

        var key = (Environment.GetEnvironmentVariable("EVT_KEY")
            ?? Environment.GetEnvironmentVariable("EVT_ADMIN_KEY"))?.Trim();
        if (string.IsNullOrEmpty(key) || key.Any(letter => letter is <= ' ' or > '~'))
        {
            throw new InputException(
                "There is no usable key for the service. Put yours in the environment variable EVT_KEY.");
        }

        this.cancellation = cancellation;
        var handler = new SocketsHttpHandler { AllowAutoRedirect = false };
        http = new HttpClient(handler) { BaseAddress = api, Timeout = TimeSpan.FromMinutes(20) };
        http.DefaultRequestHeaders.Authorization = new("Bearer", key);
    }

    /// <summary>
    /// Makes every write fail unless its subject is still at this revision, or at one required before.
    /// </summary>
    public void RequireRevision(string revision)
    {
        if (http.DefaultRequestHeaders.IfMatch.Count == 0)
        {
            http.DefaultRequestHeaders.IfMatch.Add(new($"\"{Uri.EscapeDataString(revision.Trim('"'))}\""));
        }
    }

    public static HttpContent Json<T>(T body) => JsonContent.Create(body, options: EvtJson.Options);

    /// <summary>An answer without a body is an empty object.</summary>
    public async Task<JsonNode> JsonAsync(
        HttpMethod method, string path, Dictionary<string, string>? query = null, HttpContent? body = null)
    {
        using var response = await SendAsync(method, path, query, body);
        return await ReadAsync(response)
            ?? (response.StatusCode == HttpStatusCode.NoContent ? new JsonObject() : throw NotAService(response));
    }

    public async Task<T> GetAsync<T>(string path, Dictionary<string, string>? query = null) =>
        (await JsonAsync(HttpMethod.Get, path, query)).Deserialize<T>(EvtJson.Options)!;

    /// <summary>Rides out a frontend's restart, since the job goes on meanwhile.</summary>
    public async Task<Job> StatusAsync(Job job)
    {
        for (var tries = 1; ; tries++)
        {
            try
            {
                return await GetAsync<Job>($"jobs/{job.Id}/status");
            }
            catch (HttpRequestException) when (tries < PollTries)
            {
                await Task.Delay(TimeSpan.FromSeconds(1), cancellation);
            }
        }
    }

    /// <exception cref="InputException">The service refused the request.</exception>
    /// <exception cref="HttpRequestException">The service is away or failed.</exception>
    public async Task<HttpResponseMessage> SendAsync(
        HttpMethod method, string path, Dictionary<string, string>? query = null, HttpContent? body = null)
    {
        var parameters = string.Join(
            '&', (query ?? []).Select(pair => $"{pair.Key}={Uri.EscapeDataString(pair.Value)}"));
        using var request = new HttpRequestMessage(method, $"{path}?{parameters}") { Content = body };
        // A refusal then comes before a large upload, and not as a broken connection in the middle of it.
        request.Headers.ExpectContinue = body is ByteArrayContent or StreamContent;
        HttpResponseMessage response;
        try
        {
            response = await http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, cancellation);
        }
        catch (HttpRequestException fault)
        {
            throw new HttpRequestException(
                $"Cannot reach the service: {fault.Message.TrimEnd('.')}. "
                + "Check --cluster, and that evt serve is running.");
        }

        if (response.IsSuccessStatusCode)
        {
            return response;
        }

        using (response)
        {
            var detail = (await ReadAsync(response) as JsonObject)?["detail"]?.ToString()
                ?? throw NotAService(response);
            throw response.StatusCode switch
            {
                >= HttpStatusCode.InternalServerError or HttpStatusCode.TooManyRequests =>
                    new HttpRequestException(detail),
                HttpStatusCode.Unauthorized =>
                    new InputException("The service does not know the key, or it is revoked. Check EVT_KEY."),
                _ => new InputException(detail),
            };
        }
    }

    public void Dispose() => http.Dispose();

    private async Task<JsonNode?> ReadAsync(HttpResponseMessage response) =>
        response.Content.Headers.ContentType?.MediaType?.EndsWith("json", StringComparison.Ordinal) == true
            ? JsonNode.Parse(await response.Content.ReadAsStringAsync(cancellation))
            : null;

    private HttpRequestException NotAService(HttpResponseMessage response) =>
        new($"{http.BaseAddress!.Authority} answered {(int)response.StatusCode}, and not as an EvtCluster "
            + "frontend does. Check --cluster.");
}
