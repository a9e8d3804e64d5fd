using System.CommandLine;

namespace EvtCluster.Cli.Remote;

internal static class ClusterCommand
{
    public static Command Build() => new RemoteGroup("cluster", "cluster", "See how a running service is doing.", "")
        .Send("status", "Show the silos, what their workers run, and the queue.", HttpMethod.Get)
        .Add("alerts", "List breaches, failures and stale data.", call =>
            call.ListAsync("alerts", ["portfolio", "kind", "message"]))
        .Add("changes", "List who changed what, newest first.",
            call => call.ListAsync("changes", ["at", "by", "action", "subject", "detail"]), [RemoteCall.Limit])
        .Add("prune", "Delete old jobs with their cells. Data, fits and runs stay.",
            PruneAsync, [new("days", "Jobs that ended more days ago than this are deleted.")], "--days 90")
        .Command;

    private static async Task PruneAsync(RemoteCall call) =>
        call.Print(
            await call.Client.JsonAsync(HttpMethod.Post, "cluster/prune", new() { ["days"] = call.Require("days") }));
}
