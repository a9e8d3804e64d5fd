using System.CommandLine;
using System.Text.Json;
using System.Text.Json.Nodes;
using EvtCluster.Cli.Shell;
using EvtCluster.Extremes;

namespace EvtCluster.Cli.Remote;

/// <summary>One run of a subcommand of a <see cref="RemoteGroup"/>.</summary>
/// <param name="Path">The API's path of the thing named, or of the collection.</param>
internal sealed record RemoteCall(
    ParseResult Parsed,
    ClusterClient Client,
    string Path,
    string[] Arguments,
    Dictionary<string, string> Flags,
    CancellationToken Cancellation)
{
    public static Flag Limit { get; } = new("limit", "The most to list. Default 1000.");

    public string? Take(string flag) => Flags.Remove(flag, out var value) ? value : null;

    /// <summary>Takes a switch, so that it is not sent on.</summary>
    public bool IsOn(string flag) => Take(flag) is { } text && Flag.IsOn(flag, text);

    public string Require(string flag) =>
        Take(flag) ?? throw new InputException($"--{flag} is needed. See '{CommandTree.NameOf(Parsed)} --help'.");

    public void Print(JsonNode document) =>
        Terminal.Print(Parsed, document, output => JsonText.Write(output, document));

    /// <summary>Prints the service's own document as JSON, or what it holds as text.</summary>
    public void Print<T>(JsonNode document, Action<TextWriter, T> describe) =>
        Terminal.Print(Parsed, document, output => describe(output, document.Deserialize<T>(EvtJson.Options)!));

    /// <summary>Sends the flags that are left as the query, and prints the answer.</summary>
    public async Task ForwardAsync(HttpMethod method, string path) =>
        Print(await Client.JsonAsync(method, path, Flags));

    public async Task SendAsync<T>(HttpMethod method, string path, T body) =>
        Print(await Client.JsonAsync(method, path, body: ClusterClient.Json(body)));

    public Task ListAsync(string path, string[] columns) => ListAsync<JsonNode>(path, (output, items) =>
        output.WriteTable(columns, items.Select(item => Array.ConvertAll(columns, at => JsonText.At(item, at)))));

    public async Task ListAsync<T>(string path, Action<TextWriter, IReadOnlyList<T>> describe)
    {
        var most = OptionText.Integer("limit", Take("limit") ?? "1000");
        List<JsonNode?> items = [];
        string? next;
        do
        {
            Flags["limit"] = $"{Math.Min(1000, most - items.Count)}";
            var page = await Client.JsonAsync(HttpMethod.Get, path, Flags);
            items.AddRange(page["items"]!.AsArray());
            Flags["after"] = (next = page["next"]?.ToString()) ?? "";
        }
        while (next is not null && items.Count < most);
        Terminal.Print(Parsed, new { items, next }, output =>
        {
            describe(output, [.. items.Select(item => item.Deserialize<T>(EvtJson.Options)!)]);
            output.Write(next is null ? "" : "There are more; raise --limit.\n");
        });
    }

    public async Task DownloadAsync(string path, string usualFile)
    {
        var file = Take("out") ?? usualFile;
        OutputFile.Check(file);
        using var response = await Client.SendAsync(HttpMethod.Get, path, Flags);
        OutputFile.Write(file, await response.Content.ReadAsByteArrayAsync(Cancellation));
        Terminal.Print(
            Parsed, new { File = System.IO.Path.GetFullPath(file) }, output => output.WriteLine($"Wrote {file}"));
    }
}
