using System.CommandLine;
using System.Text.Json.Nodes;
using EvtCluster.Cli.Input;
using EvtCluster.Cli.Shell;
using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Grains.Datasets;
using EvtCluster.Tables;

namespace EvtCluster.Cli.Remote;

internal static class DatasetCommand
{
    public static Command Build()
    {
        Flag[] upload = [UploadOptions.Values, .. ReadOptions.Flags, .. DatasetConfirmation.Flags];
        return new RemoteGroup("dataset", "datasets", "Keep data on a running service.", "dow")
            .Add("put NAME FILE", "Store a file as the newest version.", PutAsync, upload,
                "samples/dow30-prices.csv --values prices")
            .Add("append NAME FILE", "Add a file's rows as a new version.", AppendAsync,
                [.. upload, .. UploadOptions.OfRows], "today.csv")
            .Add("correct NAME FILE", "Replace stored values with a file's, as a new version.", CorrectAsync, upload,
                "mended.csv --preview")
            .List("List datasets.", ["name", "versions.values", "portfolios"])
            .Send("show NAME", "Show a dataset and its versions.", HttpMethod.Get)
            .Add("download NAME VERSION", "Save a version as CSV.", DownloadAsync, [RemoteGroup.Out], "1 --out dow.csv")
            .Add("restore NAME VERSION", "Make a version's content the newest again.", RestoreAsync,
                DatasetConfirmation.Flags, "1")
            .Send("margins NAME", "Show both fitted tails of an asset.", HttpMethod.Get, "/margins",
                [new("asset", "The asset.")], "--asset IBM")
            .Add("delete NAME", "Delete every version. Refused while a portfolio uses it.", DeleteAsync,
                [DatasetConfirmation.Yes, RemoteGroup.Revision])
            .Add("expire", "Drop old versions and fits that no result or record needs.", ExpireAsync,
                [new("days", "The age beyond which they are dropped.")], "--days 400")
            .Command;
    }

    private static async Task PutAsync(RemoteCall call)
    {
        var confirmation = new DatasetConfirmation(call);
        var send = FileSender(call);
        var replaces = confirmation.IsPreviewOnly || (confirmation.Asks && await ExistsAsync(call));
        if (!replaces || await confirmation.AgreesAsync(() => send(HttpMethod.Post, "/preview")))
        {
            PrintNewest(call, await send(HttpMethod.Put, ""));
        }
    }

    private static Task CorrectAsync(RemoteCall call)
    {
        call.Flags["correct"] = "true";
        return AppendAsync(call);
    }

    private static async Task AppendAsync(RemoteCall call)
    {
        var confirmation = new DatasetConfirmation(call);
        var send = FileSender(call);
        var isHarmless = !call.Flags.ContainsKey("correct") && !confirmation.IsPreviewOnly;
        if (isHarmless || await confirmation.AgreesAsync(() => send(HttpMethod.Post, "/rows/preview")))
        {
            PrintNewest(call, await send(HttpMethod.Post, "/rows"));
        }
    }

    private static async Task RestoreAsync(RemoteCall call)
    {
        var version = VersionPath(call);
        if (await new DatasetConfirmation(call)
            .AgreesAsync(() => call.Client.JsonAsync(HttpMethod.Get, $"{version}/preview")))
        {
            PrintNewest(call, await call.Client.JsonAsync(HttpMethod.Post, $"{version}/restore"));
        }
    }

    private static Task DownloadAsync(RemoteCall call) =>
        call.DownloadAsync(VersionPath(call), $"{call.Arguments[0]}-{call.Arguments[1]}.csv");

    private static async Task DeleteAsync(RemoteCall call)
    {
        var confirmation = new DatasetConfirmation(call);
        if (confirmation.Asks)
        {
            var dataset = await call.Client.GetAsync<Dataset>(call.Path);
            confirmation.Require(
                $"Delete {dataset.Name} with its {dataset.Versions.Length} version(s), for good?", dataset.Revision);
        }

        await call.ForwardAsync(HttpMethod.Delete, call.Path);
    }

    private static async Task ExpireAsync(RemoteCall call) => call.Print(
        await call.Client.JsonAsync(HttpMethod.Post, "cluster/expire", new() { ["days"] = call.Require("days") }));

    private static string VersionPath(RemoteCall call) => int.TryParse(call.Arguments[1], out var number)
        ? $"{call.Path}/versions/{number}"
        : throw new InputException($"'{call.Arguments[1]}' is not a version. Give its number, as show lists it.");

    private static async Task<bool> ExistsAsync(RemoteCall call)
    {
        try
        {
            await call.Client.JsonAsync(HttpMethod.Get, call.Path);
            return true;
        }
        catch (InputException)
        {
            // Whatever else was wrong, the upload is refused for it too.
            return false;
        }
    }

    /// <summary>Reads the file once, for a preview and the change that follows it.</summary>
    private static Func<HttpMethod, string, Task<JsonNode>> FileSender(RemoteCall call)
    {
        var (content, source) = InputFile.Read(call.Arguments[1], (stream, name) =>
        {
            using var bytes = new MemoryStream();
            stream.CopyTo(bytes);
            return (bytes.ToArray(), Path.GetFileName(name));
        });
        call.Flags["source"] = source;
        return (method, suffix) =>
            call.Client.JsonAsync(method, call.Path + suffix, call.Flags, new ByteArrayContent(content));
    }

    private static void PrintNewest(RemoteCall call, JsonNode answer) =>
        call.Print<Dataset>(answer, (output, dataset) =>
        {
            var newest = dataset.Newest;
            var dates = newest.FirstDate is null ? "" : $", {newest.FirstDate:O} to {newest.LastDate:O}";
            output.WriteLine(
                $"{dataset.Name} is at version {newest.Number}: {newest.Rows:N0} row(s) of {newest.Values} "
                + $"for {dataset.Assets.Length:N0} asset(s){dates}.");
            output.WriteLine($"Hash {newest.Hash}");
            output.WriteWarnings(newest.Warnings);
        });
}
