using System.Net;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace EvtCluster.Tests;

/// <summary>Calls the API as an outside script would, with none of the product's types.</summary>
internal sealed partial class ApiClient : IDisposable
{
    public const string AdminKey = "test-administrator-key";

    public ApiClient(Uri url, string? key = AdminKey)
    {
        HttpMessageHandler handler = new SocketsHttpHandler { AllowAutoRedirect = false, UseCookies = false };
        Watch(ref handler);
        Http = new HttpClient(handler) { BaseAddress = new Uri(url, "/api/v1/") };
        Http.DefaultRequestHeaders.Authorization = key is null ? null : new("Bearer", key);
    }

    public static Dictionary<string, double> SmallBook { get; } =
        new() { ["IBM"] = 2e6, ["GE"] = -1e6, ["KO"] = 1.5e6 };

    public HttpClient Http { get; }

    /// <param name="body">Bytes go as they are, and anything else as JSON.</param>
    public Task<HttpResponseMessage> SendAsync(string method, string path, object? body = null) =>
        Http.SendAsync(new(new HttpMethod(method), path)
        {
            Content = body switch
            {
                null => null,
                byte[] bytes => new ByteArrayContent(bytes),
                _ => new StringContent(JsonSerializer.Serialize(body)),
            },
        });

    public async Task<JsonNode> CallAsync(string method, string path, object? body = null)
    {
        using var response = await SendAsync(method, path, body);
        var text = await response.Content.ReadAsStringAsync();
        Assert.True(response.IsSuccessStatusCode, $"{method} {path}: {response.StatusCode} {text}");
        return JsonNode.Parse(text.Length == 0 ? "{}" : text)!;
    }

    public Task<JsonNode> GetAsync(string path) => CallAsync("GET", path);

    public async Task<JsonArray> ListAsync(string path) => (await GetAsync(path))["items"]!.AsArray();

    public async Task AssertRefusedAsync(
        HttpStatusCode status, string words, string method, string path, object? body = null)
    {
        using var response = await SendAsync(method, path, body);
        var text = await response.Content.ReadAsStringAsync();
        Assert.True(response.StatusCode == status, $"{method} {path}: {response.StatusCode} {text}");
        Assert.Equal("application/problem+json", response.Content.Headers.ContentType?.MediaType);
        Assert.Contains(words, (string?)JsonNode.Parse(text)!["detail"], StringComparison.Ordinal);
    }

    /// <summary>A dataset of the sample prices and a portfolio on it, both of this name.</summary>
    public async Task PutBookAsync(string name, object? positions = null, object? limits = null, int? rows = null)
    {
        await CallAsync("PUT", $"datasets/{name}?values=prices", Prices(..(rows ?? ^0)));
        await CallAsync(
            "PUT", $"portfolios/{name}", new { dataset = name, positions = positions ?? SmallBook, limits });
    }

    public static byte[] Prices(Range rows)
    {
        var lines = File.ReadAllLines(Repository.Sample("dow30-prices.csv"));
        return System.Text.Encoding.UTF8.GetBytes(string.Join('\n', [lines[0], .. lines[1..][rows]]));
    }

    public async Task<string> StartAsync(string portfolio, object grid, string kind = "sweeps") =>
        (string)(await CallAsync("POST", $"portfolios/{portfolio}/{kind}", grid))["id"]!;

    /// <summary>Polls through outages, as a script would.</summary>
    public async Task<JsonNode> UntilAsync(string path, Func<JsonNode, bool> condition) => (await Eventually.ReadAsync(
        async () =>
        {
            using var response = await SendAsync("GET", path);
            return response.IsSuccessStatusCode ? JsonNode.Parse(await response.Content.ReadAsStringAsync()) : null;
        },
        found => found is not null && condition(found)))!;

    public async Task<JsonNode> EndedAsync(string job, string state = "completed")
    {
        await UntilAsync($"jobs/{job}/status", status => status["endedAt"] is not null);
        var ended = await UntilAsync($"jobs/{job}", _ => true);
        Assert.True((string?)ended["state"] == state, $"{ended["state"]}: {ended["failures"]}");
        return ended;
    }

    public async Task<string> KeyAsync(string name, string role, params string[] portfolios) =>
        (string)(await CallAsync(
            "POST", "keys", new { name, role, portfolios = portfolios.Length == 0 ? null : portfolios }))["secret"]!;

    public void Dispose() => Http.Dispose();

    /// <summary>Lets the cluster's tests check every answer. The benchmarks do not.</summary>
    static partial void Watch(ref HttpMessageHandler handler);
}
