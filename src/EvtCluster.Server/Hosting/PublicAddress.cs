using EvtCluster.Extremes;
using EvtCluster.Server.Api;

namespace EvtCluster.Server.Hosting;

/// <summary>
/// Where users reach the service through a reverse proxy. It is configured, not read from forwarded headers, which any
/// caller could send.
/// </summary>
internal sealed class PublicAddress(Uri url)
{
    public PathString Prefix { get; } = PathString.FromUriComponent(url.AbsolutePath.TrimEnd('/'));

    public static PublicAddress Parse(string text) =>
        Uri.TryCreate(text, UriKind.Absolute, out var url)
        && url is { Scheme: "http" or "https", Query: "", Fragment: "", UserInfo: "" }
        && url.AbsolutePath.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '/' or '-' or '_' or '.')
        && !url.AbsolutePath.Contains("//", StringComparison.Ordinal)
            ? new PublicAddress(url)
            : throw new InputException(
                $"`public-url` has '{text}'. Give the address that users type, such as https://risk.example.com/evt.");

    /// <summary>Serves a request alike whether the proxy passes the prefix on or strips it.</summary>
    public Task ServeAsync(HttpContext context, RequestDelegate next)
    {
        var request = context.Request;
        (request.Scheme, request.Host, request.PathBase) = (url.Scheme, new HostString(url.Authority), Prefix);
        if (request.Path.StartsWithSegments(Prefix, out var rest))
        {
            request.Path = rest.HasValue ? rest : "/";
        }

        context.Response.OnStarting(() =>
        {
            var location = context.Response.Headers.Location.ToString();
            if (location.StartsWith(ApiRoutes.Prefix, StringComparison.Ordinal))
            {
                context.Response.Headers.Location = Prefix.ToUriComponent() + location;
            }

            return Task.CompletedTask;
        });
        return next(context);
    }
}
