using System.CommandLine;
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

    /// <summary>For a subcommand that writes. It needs no code of its own there.</summary>
    public static Flag Revision { get; } =
        new("if-revision", "Change nothing unless this is still the revision, as show gave it.");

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
            if (given.Remove(Revision.Name, out var revision))
            {
                client.RequireRevision(revision);
            }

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
        Add(usage, summary, call => call.ForwardAsync(method, call.Path + suffix), flags, example);

    /// <param name="columns">Paths into each item, such as <c>headline.level</c>.</param>
    public RemoteGroup List(string summary, string[] columns, IEnumerable<Flag>? flags = null) =>
        Add("list", summary, call => call.ListAsync(call.Path, columns), [RemoteCall.Limit, .. flags ?? []]);

    public RemoteGroup Download(
        string usage, string summary, string path, string file, IEnumerable<Flag>? flags = null) => Add(
        usage,
        summary,
        call => call.DownloadAsync(path.Replace("{}", call.Arguments[0], StringComparison.Ordinal), file),
        [Out, .. flags ?? []],
        $"--out {file}");
}
