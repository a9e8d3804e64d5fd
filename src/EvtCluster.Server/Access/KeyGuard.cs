using EvtCluster.Server.Api;

namespace EvtCluster.Server.Access;

/// <summary>Holds each request to its route's <see cref="Guard"/> before any of its body is read.</summary>
internal sealed class KeyGuard(RequestDelegate next, KeyRing keys, Permissions permissions, RequestRates rates)
{
    private const string Scheme = "Bearer ";

    public async Task InvokeAsync(HttpContext context)
    {
        // Routing's own answers, such as 405, are not route endpoints.
        if (context.GetEndpoint() is RouteEndpoint route && route.Metadata.GetMetadata<OpenRoute>() is null)
        {
            var guard = route.Metadata.GetMetadata<Guard>() ?? throw new InvalidOperationException($"{route.DisplayName} has no guard.");
            if (await BearerAsync(context) is not { } key)
            {
                context.Response.Headers.WWWAuthenticate = "Bearer";
                await Problems.WriteAsync(
                    context, StatusCodes.Status401Unauthorized, "The key is missing, unknown or revoked. Send 'Authorization: Bearer KEY'.");
                return;
            }

            if (!rates.Admits(key))
            {
                await Problems.WriteAsync(context, StatusCodes.Status429TooManyRequests, rates.Refusal(key));
                return;
            }

            var name = (context.GetRouteValue("name") ?? context.GetRouteValue("id")) as string;
            await permissions.CheckAsync(key, guard, name ?? "", creates: HttpMethods.IsPut(context.Request.Method));
            context.Features.Set(key);
        }

        await next(context);
    }

    private ValueTask<ApiKey?> BearerAsync(HttpContext context) =>
        context.Request.Headers.Authorization is [{ } header] && header.StartsWith(Scheme, StringComparison.OrdinalIgnoreCase)
            ? keys.FindAsync(KeyRing.HashOf(header[Scheme.Length..].Trim()))
            : default;
}
