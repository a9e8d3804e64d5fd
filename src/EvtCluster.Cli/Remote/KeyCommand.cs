using System.CommandLine;
using EvtCluster.Extremes;
using EvtCluster.Server.Access;

namespace EvtCluster.Cli.Remote;

internal static class KeyCommand
{
    public static Command Build() =>
        new RemoteGroup("key", "keys", "Make and revoke the keys of a running service.", "rates-desk")
            .Add(
                "create NAME",
                "Make a key. Its secret is shown only now.",
                CreateAsync,
                [
                    new("role", "viewer, analyst or admin."),
                    new("portfolios", "The only portfolios that it may touch. Default: all."),
                ],
                "--role analyst --portfolios book")
            .List("List keys.", ["name", "role", "portfolios", "createdBy", "revokedAt"])
            .Send("revoke NAME", "Revoke a key, which ends its sessions.", HttpMethod.Delete)
            .Command;

    private static Task CreateAsync(RemoteCall call) => call.SendAsync(HttpMethod.Post, "keys", new KeyRequest
    {
        Name = call.Arguments[0],
        Role = OptionText.Choice<Role>("role", call.Require("role")),
        Portfolios = call.Take("portfolios")?.Split(',', StringSplitOptions.TrimEntries),
    });
}
