using System.Net;
using EvtCluster.Extremes;
using EvtCluster.Reports;
using EvtCluster.Server.Access;
using EvtCluster.Server.Api;
using EvtCluster.Server.Views;
using EvtCluster.Server.Webhooks;

namespace EvtCluster.Server.Pages;

/// <summary>The webhooks, and what each was sent.</summary>
internal static class WebhookPage
{
    private const string Path = "/webhooks";

    public static void Map(IEndpointRouteBuilder pages)
    {
        var admin = pages.MapGroup(Path).Guarded(Role.Admin, Subject.Everything);
        admin.MapGet("", (HttpContext context, WebhookRegistry webhooks) => ShowAsync(context, webhooks, made: null));
        admin.MapPost("", CreateAsync);
        admin.MapPost("/{name}/test", (string name, HttpContext context, WebhookRegistry webhooks) =>
            Replies.GoToAfter(webhooks.TestAsync(name, context.Caller().Name), Path));
        admin.MapPost("/{name}/delete", (string name, HttpContext context, WebhookRegistry webhooks) =>
            Replies.GoToAfter(webhooks.DeleteAsync(name, context.Conditions()), Path));
        admin.MapPost("/{name}/deliveries/{id}/resend", ResendAsync);
    }

    private static Task<IResult> ResendAsync(string name, string id, HttpContext context, WebhookRegistry webhooks) =>
        Replies.GoToAfter(webhooks.ResendAsync(name, id, context.Caller().Name), Path);

    private static async Task<IResult> ShowAsync(HttpContext context, WebhookRegistry webhooks, Webhook? made)
    {
        var all = (await webhooks.ListAsync(new Paging(Limit: WebhookRegistry.MaxWebhooks))).Items;
        var deliveries = await webhooks.DeliveriesAsync(webhook: null, Parts.PagingOf(context, 50));
        var list = all.Count == 0
            ? Parts.Empty("There is no webhook yet. One posts each alert to a chat channel or to a program of yours.")
            : Parts.Words(
                ["Webhook", "Sends to", "Portfolios", "Alerts", "Actions"], all.Select(one => Row(context, one)));
        var secret = made is null ? Html.Empty : Html.Of($"""
            <p class="secret" role="status">Copy the signing secret of {made.Name} now, as it is not shown again:
            <code>{made.Secret}</code></p>
            """);
        var warnings = Figures.Warnings([.. all.SelectMany(webhook => webhook.Warnings ?? [])]);
        var fields = Html.Join(
            Forms.Row(
                Forms.Input("name", "Name", hint: "risk-channel", required: true),
                Forms.Input("url", "Address", hint: "https://…", required: true, type: "url"),
                Forms.Input("portfolios", "Only these portfolios", hint: "Empty for all"),
                Forms.Input("kinds", "Only these alerts", hint: "Empty for all; breach,failure")),
            Forms.Submit("Add webhook"));
        var sent = deliveries.Items.Count == 0
            ? Page.Note("Nothing has been sent yet.")
            : Parts.Words(
                ["State", "Webhook", "Queued", "Message", "Attempts", "Last answer", "Action"],
                deliveries.Items.Select(delivery => Row(context, delivery)));
        return context.Show("Webhooks", Place.Webhooks, Html.Join(
            Parts.Live("webhooks", null, Html.Join(list, secret, warnings)),
            Page.Section("New webhook", context.Form(Path, fields, shows: "webhooks")),
            Page.Section("Deliveries", Parts.Live("deliveries", 3, sent), Parts.More(context, deliveries))));
    }

    private static Html[] Row(HttpContext context, Webhook webhook)
    {
        var (path, etag) = ($"{Path}/{webhook.Name}", Preconditions.ETagOf(webhook.Revision));
        var question = $"Delete the webhook {webhook.Name}, with what it has not sent yet?";
        return
        [
            Html.Text(webhook.Name),
            Html.Text(webhook.Origin()),
            Html.Text(string.Join(", ", webhook.Portfolios ?? ["all"])),
            Html.Text(string.Join(", ", webhook.Kinds?.Select(OptionText.Name) ?? ["all"])),
            Html.Of($"""
                <div class="actions">{context.Button($"{path}/test", "Send a test")}
                {context.Button($"{path}/delete", "Delete", question, etag)}</div>
                """),
        ];
    }

    private static Html[] Row(HttpContext context, WebhookDelivery delivery) =>
    [
        Parts.Badge(delivery is { State: DeliveryState.Pending, Attempts: > 0 }
            ? "retrying"
            : OptionText.Name(delivery.State)),
        Html.Text(delivery.Webhook),
        Parts.Time(delivery.CreatedAt),
        Html.Text(WebUtility.HtmlDecode(delivery.Message.Text)),
        Html.Of($"{delivery.Attempts}"),
        Html.Text(delivery.Outcome ?? "–"),
        context.Button($"{Path}/{delivery.Webhook}/deliveries/{delivery.Id}/resend", "Send again"),
    ];

    private static async Task<IResult> CreateAsync(HttpContext context, WebhookRegistry webhooks)
    {
        var form = context.Request;
        var definition = WebhookDefinition.Of(form.Text("url") ?? "", form.Text("portfolios"), form.Text("kinds"));
        var conditions = context.Conditions() with { MustBeNew = true };
        var made = await webhooks.PutAsync(form.Text("name") ?? "", definition, conditions);
        return await ShowAsync(context, webhooks, made);
    }
}
