namespace EvtCluster.Server.Access;

/// <summary>
/// What a route's <c>{name}</c> or <c>{id}</c> stands for, which decides whether a key limited to some portfolios may
/// use it.
/// </summary>
internal enum Subject
{
    /// <summary>Nothing in particular. The handler shows each key only its own.</summary>
    Lists,

    /// <summary>Something that covers all portfolios, so that no limited key may see it.</summary>
    Everything,
    Portfolio,
    Dataset,
    Job,
    Schedule,
}

/// <summary>
/// What a route demands of its caller. A route with neither this nor <see cref="OpenRoute"/> is refused to everyone.
/// </summary>
internal sealed record Guard(Role Role, Subject Subject);

internal sealed class OpenRoute;

internal static class Guards
{
    public static T Guarded<T>(this T route, Role role, Subject subject)
        where T : IEndpointConventionBuilder => route.WithMetadata(new Guard(role, subject));

    public static T Open<T>(this T route)
        where T : IEndpointConventionBuilder => route.WithMetadata(new OpenRoute());

    /// <summary>The key that passed the route's guard.</summary>
    public static ApiKey Caller(this HttpContext context) => context.Features.Get<ApiKey>()!;
}

/// <summary>A request that is refused with an HTTP status of its own.</summary>
internal sealed class RequestRefusedException(int status, string message) : Exception(message)
{
    public int Status => status;
}
