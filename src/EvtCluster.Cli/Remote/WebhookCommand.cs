using System.CommandLine;
using EvtCluster.Extremes;
using EvtCluster.Grains;
using EvtCluster.Server.Webhooks;

namespace EvtCluster.Cli.Remote;

internal static class WebhookCommand
{
    public static Command Build()
    {
        Flag[] conditional = [RemoteGroup.Revision];
        Flag[] definition =
        [
            new("url", "The http or https address that alerts are posted to."),
            new("portfolios", "Only these portfolios' alerts. Default: all."),
            new("kinds", "Any of breach, warning, failure and stale-data. Default: all."),
            .. conditional,
        ];
        return new RemoteGroup("webhook", "webhooks", "Have a running service post its alerts.", "risk-channel")
            .Add(
                "put NAME",
                "Create or change a webhook. A new one's signing secret is shown only now.",
                PutAsync,
                definition,
                "--url http://127.0.0.1:9000/alerts --portfolios book")
            .List("List webhooks.", ["name", "url", "portfolios", "kinds"])
            .Send("show NAME", "Show a webhook.", HttpMethod.Get)
            .Send("test NAME", "Queue a message that is about no alert.", HttpMethod.Post, "/test")
            .Add("deliveries NAME", "List its deliveries, newest first.", ListDeliveriesAsync, [RemoteCall.Limit])
            .Add("resend NAME ID", "Send a delivery again now.", ResendAsync, example: "msg_ID")
            .Send("secret NAME", "Replace its signing secret, and show the new one.", HttpMethod.Post, "/secret")
            .Send("delete NAME", "Delete a webhook with its deliveries.", HttpMethod.Delete, flags: conditional)
            .Command;
    }

    private static Task PutAsync(RemoteCall call) => call.SendAsync(
        HttpMethod.Put,
        call.Path,
        WebhookDefinition.Of(call.Require("url"), call.Take("portfolios"), call.Take("kinds")));

    private static Task ListDeliveriesAsync(RemoteCall call) => call.ListAsync(
        $"{call.Path}/deliveries", ["id", "message.type", "message.portfolio", "state", "attempts", "outcome"]);

    private static Task ResendAsync(RemoteCall call) => call.ForwardAsync(
        HttpMethod.Post, $"{call.Path}/deliveries/{Names.Checked("delivery", call.Arguments[1])}/resend");
}
