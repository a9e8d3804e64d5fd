using EvtCluster.Server.Access;
using EvtCluster.Server.Views;
using EvtCluster.Server.Webhooks;

namespace EvtCluster.Server.Api;

internal static class WebhookRoutes
{
    public static void MapWebhooks(this IEndpointRouteBuilder api)
    {
        api.MapGet("/webhooks", (WebhookRegistry webhooks, [AsParameters] Paging paging) => webhooks.ListAsync(paging))
            .ForAdministrators("List webhooks.");

        var one = api.MapGroup("/webhooks/{name}");
        one.MapPut("", PutAsync)
            .ForAdministrators("Create or change a webhook. Only the answer that creates it shows its signing secret.")
            .Takes<WebhookDefinition>();

        one.MapGet("", async (string name, HttpContext context, WebhookRegistry webhooks) =>
                Tagged(context, await webhooks.GetAsync(name)))
            .ForAdministrators("Where it sends, and which alerts.");

        one.MapDelete("", (string name, HttpContext context, WebhookRegistry webhooks) =>
                Documents.NothingAfter(webhooks.DeleteAsync(name, context.Conditions())))
            .ForAdministrators("Delete a webhook with its deliveries, sent or not.");

        one.MapPost("/secret", async (string name, HttpContext context, WebhookRegistry webhooks) =>
                Tagged(context, await webhooks.RenewSecretAsync(name, context.Conditions())))
            .ForAdministrators("Replace its signing secret, and show the new one once.");

        one.MapPost("/test", (string name, HttpContext context, WebhookRegistry webhooks) =>
                webhooks.TestAsync(name, context.Caller().Name))
            .ForAdministrators("Queue a message that is about no alert.");

        one.MapGet("/deliveries", (string name, WebhookRegistry webhooks, [AsParameters] Paging paging) =>
                webhooks.DeliveriesAsync(name, paging))
            .ForAdministrators("Its deliveries, newest first.");

        one.MapPost("/deliveries/{id}/resend", ResendAsync)
            .ForAdministrators("Send a delivery again now, under the same id.");
    }

    private static RouteHandlerBuilder ForAdministrators(this RouteHandlerBuilder route, string summary) =>
        route.For(Role.Admin, Subject.Everything, summary);

    private static async Task<Webhook> PutAsync(string name, HttpContext context, WebhookRegistry webhooks)
    {
        var definition = await context.Request.JsonAsync<WebhookDefinition>();
        return Tagged(context, await webhooks.PutAsync(name, definition, context.Conditions()));
    }

    private static Task<WebhookDelivery> ResendAsync(
        string name, string id, HttpContext context, WebhookRegistry webhooks) =>
        webhooks.ResendAsync(name, id, context.Caller().Name);

    private static Webhook Tagged(HttpContext context, Webhook webhook) => context.WithETag(webhook, webhook.Revision);
}
