using EvtCluster.Extremes;
using EvtCluster.Server.Access;
using EvtCluster.Server.Api.Description;
using EvtCluster.Server.Areas;

namespace EvtCluster.Server.Api;

/// <summary>Mounts the API, and lets each route say what its description needs.</summary>
internal static class ApiRoutes
{
    public const string Prefix = "/api/v1";

    public static void MapApi(this WebApplication app)
    {
        var api = app.MapGroup(Prefix);
        ((IEndpointConventionBuilder)api).Finally(NamedSchemas.Declare);
        foreach (var area in IServiceArea.All)
        {
            area.MapApi(api);
        }

        app.MapOpenApi().Open();
    }

    /// <summary>Says who may call the route and what it does.</summary>
    public static RouteHandlerBuilder For(this RouteHandlerBuilder route, Role role, Subject subject, string summary) =>
        route.Guarded(role, subject).WithSummary(summary);

    /// <summary>Describes a JSON body without making its content type a condition of the route.</summary>
    public static RouteHandlerBuilder Takes<T>(this RouteHandlerBuilder route) =>
        route.WithMetadata(new RequestBody(typeof(T), "application/json"));

    public static RouteHandlerBuilder TakesFile(this RouteHandlerBuilder route) =>
        route.WithMetadata(new RequestBody(null, "application/octet-stream"));

    public static RouteHandlerBuilder Reads(this RouteHandlerBuilder route, IEnumerable<Flag> flags) =>
        route.WithMetadata([.. flags]);

    /// <summary>Describes an answer that is not JSON, such as <c>text/csv</c>.</summary>
    public static RouteHandlerBuilder GivesFile(this RouteHandlerBuilder route, string mediaType) =>
        route.WithMetadata(new FileAnswer(mediaType));

    /// <summary>Describes a field that the route adds to the type that it produces.</summary>
    public static RouteHandlerBuilder Adds<T>(this RouteHandlerBuilder route, string field, bool always = true) =>
        route.WithMetadata(new AddedField(field, [typeof(T)]) { Always = always });

    /// <summary>Describes a JSON object of options, under the names that they have as fields.</summary>
    public static RouteHandlerBuilder TakesOptions(this RouteHandlerBuilder route, IEnumerable<Flag> flags) =>
        route.WithMetadata(new OptionsBody([.. flags]));
}
