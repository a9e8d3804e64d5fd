using System.CommandLine;
using EvtCluster.Cli.Input;
using EvtCluster.Extremes;
using EvtCluster.Tables;

namespace EvtCluster.Cli.Remote;

internal static class DatasetCommand
{
    public static Command Build()
    {
        Flag[] reading =
            [new("values", "What the cells hold: prices, returns, log-returns, pnl or losses."), .. ReadOptions.Flags];
        return new RemoteGroup("dataset", "datasets", "Keep data on a running service.", "dow")
            .Add("put NAME FILE", "Store a file as the newest version.", call => UploadAsync(
                call, HttpMethod.Put, ""), reading,
                "samples/dow30-prices.csv --values prices")
            .Add("append NAME FILE", "Add a file's rows as a new version.", call => UploadAsync(
                call, HttpMethod.Post, "/rows"),
                reading, "today.csv")
            .List("List datasets.", ["name", "versions.values", "portfolios"])
            .Send("show NAME", "Show a dataset and its versions.", HttpMethod.Get)
            .Send(
                "margins NAME",
                "Show both fitted tails of an asset.",
                HttpMethod.Get,
                "/margins",
                [new("asset", "The asset.")],
                "--asset IBM")
            .Send("delete NAME", "Delete every version. Refused while a portfolio uses it.", HttpMethod.Delete)
            .Command;
    }

    private static async Task UploadAsync(RemoteCall call, HttpMethod method, string suffix)
    {
        using var content = new MemoryStream();
        call.Flags["source"] = InputFile.Read(call.Arguments[1], (stream, name) =>
        {
            stream.CopyTo(content);
            return Path.GetFileName(name);
        });
        call.Print(await call.Client.JsonAsync(
            method, call.Path + suffix, call.Flags, new ByteArrayContent(content.ToArray())));
    }
}
