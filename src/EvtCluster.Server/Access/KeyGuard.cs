using EvtCluster.Server.Api;
using EvtCluster.Server.Hosting;
using EvtCluster.Server.Pages;
using Microsoft.AspNetCore.Http.Features;

namespace EvtCluster.Server.Access;

/// <summary>Holds each request to its route's <see cref="Guard"/> before any of its body is read.</summary>
internal sealed class KeyGuard(
    RequestDelegate next,
    Callers callers,
    Permissions permissions,
    RequestRates rates,
    ServiceLimits limits)
{
    public async Task InvokeAsync(HttpContext context)
    {
        // Routing's own answers, such as 405, are not route endpoints.
        if (context.GetEndpoint() is RouteEndpoint route && route.Metadata.GetMetadata<OpenRoute>() is null)
        {
            var guard = route.Metadata.GetMetadata<Guard>()
                ?? throw new InvalidOperationException($"{route.DisplayName} has no guard.");
            var page = route.Metadata.GetMetadata<PageRoute>();

            // A session may read the API, so that pages can link to its downloads, but changes nothing through it.
            var takesSession = page is not null || HttpMethods.IsGet(context.Request.Method);
            if (await callers.FindAsync(context, guard.Role, takesSession) is not { } key)
            {
                await RefuseStrangerAsync(context, page);
                return;
            }

            context.Features.Set(key);
            if (!rates.Admits(key))
            {
                await Problems.WriteAsync(context, StatusCodes.Status429TooManyRequests, rates.Refusal(key));
                return;
            }

            key = await permissions.NarrowAsync(key);
            context.Features.Set(key);
            var name = (context.GetRouteValue("name") ?? context.GetRouteValue("id")) as string;
            await permissions.CheckAsync(key, guard, name ?? "", creates: HttpMethods.IsPut(context.Request.Method));
            if (page is not null && !HttpMethods.IsGet(context.Request.Method))
            {
                context.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize =
                    page.MostBytes(limits);
                await Sessions.CheckFormAsync(context);
            }
        }

        await next(context);
    }

    private static Task RefuseStrangerAsync(HttpContext context, PageRoute? page)
    {
        if (page is not null)
        {
            return Replies.GoTo(SignInPage.PathFrom(context.Request)).ExecuteAsync(context);
        }

        context.Response.Headers.WWWAuthenticate = "Bearer";
        return Problems.WriteAsync(
            context,
            StatusCodes.Status401Unauthorized,
            "The key is missing, unknown or revoked. Send 'Authorization: Bearer KEY'.");
    }
}
