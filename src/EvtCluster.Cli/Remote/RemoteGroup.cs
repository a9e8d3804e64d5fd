using System.CommandLine;
using System.Text.Json.Nodes;
using EvtCluster.Cli.Shell;
using EvtCluster.Extremes;
using EvtCluster.Grains;

namespace EvtCluster.Cli.Remote;

/// <summary>Builds a group of subcommands that each call the service.</summary>
/// <param name="collection">Its part of the API's paths, such as <c>datasets</c>.</param>
/// <param name="sample">A name to use in examples.</param>
internal sealed class RemoteGroup(string noun, string collection, string description, string sample)
{
    private string sample = sample;

    public static Flag Out { get; } = new("out", "The file to write.");

    public Command Command { get; } = new(noun, description);

    /// <summary>Changes the name in the examples of the subcommands that follow.</summary>
    public RemoteGroup WithSample(string name)
    {
        sample = name;
        return this;
    }

    /// <param name="usage">
    /// The verb with its arguments in capitals, the first being the name or id: "put NAME FILE".
    /// </param>
    /// <param name="example">What follows the name in the example.</param>
    public RemoteGroup Add(
        string usage, string summary, Func<RemoteCall, Task> run, IEnumerable<Flag>? flags = null, string example = "")
    {
        var words = usage.Split(' ');
        var shown =
            $"evt {noun} {words[0]} {(words.Length > 1 ? sample : "")} {example} --cluster http://127.0.0.1:5080";
        var command = new EvtCommand(
            words[0], summary, string.Join(' ', shown.Split(' ', StringSplitOptions.RemoveEmptyEntries)));
        var arguments = words[1..].Select(word => new Argument<string>(word)).ToList();
        arguments.ForEach(command.Add);
        var set = new FlagSet(
            command,
            [new("cluster", "The service's URL. Default: EVT_CLUSTER. The key is read from EVT_KEY."), .. flags ?? []]);
        command.SetAction(async (parsed, cancellation) =>
        {
            var given = set.Read(parsed);
            string[] values = [.. arguments.Select(parsed.GetRequiredValue)];
            var path = values is [var name, ..] ? $"{collection}/{Names.Checked(noun, name)}" : collection;
            using var client = new ClusterClient(
                given.Remove("cluster", out var url) ? url : Environment.GetEnvironmentVariable("EVT_CLUSTER"),
                cancellation);
            await run(new RemoteCall(parsed, client, path, values, given, cancellation));
        });
        Command.Add(command);
        return this;
    }

    /// <summary>A request with no body, whose flags are its query.</summary>
    public RemoteGroup Send(
        string usage,
        string summary,
        HttpMethod method,
        string suffix = "",
        IEnumerable<Flag>? flags = null,
        string example = "") =>
        Add(usage, summary, async call =>
            call.Print(await call.Client.JsonAsync(method, call.Path + suffix, call.Flags)), flags, example);

    /// <param name="columns">Paths into each item, such as <c>headline.level</c>.</param>
    public RemoteGroup List(string summary, string[] columns, IEnumerable<Flag>? flags = null) =>
        Add("list", summary, call => call.ListAsync(call.Path, columns), [RemoteCall.Limit, .. flags ?? []]);

    public RemoteGroup Download(
        string usage, string summary, string path, string file, IEnumerable<Flag>? flags = null) => Add(
        usage, summary, call =>
            call.DownloadAsync(path.Replace("{}", call.Arguments[0], StringComparison.Ordinal), file),
        [Out, .. flags ?? []], $"--out {file}");
}

/// <summary>One run of such a subcommand.</summary>
/// <param name="Path">The API's path of the thing named, or of the collection.</param>
internal sealed record RemoteCall(
    ParseResult Parsed, ClusterClient Client, string Path, string[] Arguments, Dictionary<string, string> Flags,
    CancellationToken Cancellation)
{
    public static Flag Limit { get; } = new("limit", "The most to list. Default 1000.");

    public string? Take(string flag) => Flags.Remove(flag, out var value) ? value : null;

    public string Require(string flag) =>
        Take(flag) ?? throw new InputException($"--{flag} is needed. See '{CommandTree.NameOf(Parsed)} --help'.");

    public void Print(JsonNode document) =>
        Terminal.Print(Parsed, document, output => JsonText.Write(output, document));

    public async Task SendAsync<T>(HttpMethod method, string path, T body) =>
        Print(await Client.JsonAsync(method, path, body: ClusterClient.Json(body)));

    public async Task ListAsync(string path, string[] columns)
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
            output.WriteTable(
                columns, items.Select(item => Array.ConvertAll(columns, column => JsonText.At(item, column))));
            output.Write(next is null ? "" : "There are more; raise --limit.\n");
        });
    }

    public async Task DownloadAsync(string path, string usualFile)
    {
        var file = Take("out") ?? usualFile;
        OutputFile.Check(file);
        using var response = await Client.SendAsync(HttpMethod.Get, path, Flags);
        OutputFile.Write(file, await response.Content.ReadAsStringAsync(Cancellation));
        Terminal.Print(
            Parsed, new { File = System.IO.Path.GetFullPath(file) }, output => output.WriteLine($"Wrote {file}"));
    }
}
