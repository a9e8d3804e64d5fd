using System.Text.Json.Nodes;
using EvtCluster.Extremes;
using EvtCluster.Server.Access;
using EvtCluster.Server.Areas;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;

namespace EvtCluster.Server.Api;

/// <summary>Mounts the API and describes it.</summary>
internal static class ApiRoutes
{
    public const string Prefix = "/api/v1";
    private const string KeyScheme = "key";

    public static void MapApi(this WebApplication app)
    {
        var api = app.MapGroup(Prefix).WithMetadata(
            new ProducesResponseTypeMetadata(
                StatusCodes.Status400BadRequest, typeof(ProblemDetails), ["application/problem+json"]));
        foreach (var area in IServiceArea.All)
        {
            area.MapApi(api);
        }

        app.MapOpenApi().Open();
    }

    public static IServiceCollection AddApiDescription(this IServiceCollection services) =>
        services.AddOpenApi(options => options
            .AddDocumentTransformer((document, _, _) =>
            {
                document.Info = new OpenApiInfo { Title = "EvtCluster", Version = ProductVersion.Text };
                document.Servers = [];
                document.AddComponent<IOpenApiSecurityScheme>(
                    KeyScheme, new OpenApiSecurityScheme { Type = SecuritySchemeType.Http, Scheme = "bearer" });
                return Task.CompletedTask;
            })
            .AddOperationTransformer(DescribeAsync));

    /// <summary>Says who may call the route and what it does.</summary>
    public static RouteHandlerBuilder For(this RouteHandlerBuilder route, Role role, Subject subject, string summary) =>
        route.Guarded(role, subject).WithSummary(summary);

    /// <summary>Describes a JSON body without making its content type a condition of the route.</summary>
    public static RouteHandlerBuilder Takes<T>(this RouteHandlerBuilder route) =>
        route.WithMetadata(new Body(typeof(T), "application/json"));

    public static RouteHandlerBuilder TakesFile(this RouteHandlerBuilder route) =>
        route.WithMetadata(new Body(null, "application/octet-stream"));

    public static RouteHandlerBuilder Reads(this RouteHandlerBuilder route, IEnumerable<Flag> flags) =>
        route.WithMetadata([.. flags]);

    private static async Task DescribeAsync(
        OpenApiOperation operation, OpenApiOperationTransformerContext context, CancellationToken cancellation)
    {
        var metadata = context.Description.ActionDescriptor.EndpointMetadata;
        foreach (var parameter in operation.Parameters?.OfType<OpenApiParameter>() ?? [])
        {
            parameter.Name = System.Text.Json.JsonNamingPolicy.CamelCase.ConvertName(parameter.Name!);
        }

        foreach (var flag in metadata.OfType<Flag>())
        {
            var schema = new OpenApiSchema { Type = flag.IsSwitch ? JsonSchemaType.Boolean : JsonSchemaType.String };
            (operation.Parameters ??= []).Add(
                new OpenApiParameter
                {
                    Name = flag.Name,
                    In = ParameterLocation.Query,
                    Description = flag.Help,
                    Schema = schema,
                });
        }

        if (metadata.OfType<Body>().SingleOrDefault() is { } body)
        {
            var schema = body.Type is null ? null : await context.GetOrCreateSchemaAsync(body.Type, null, cancellation);
            operation.RequestBody = new OpenApiRequestBody
            {
                Content = new Dictionary<string,
                OpenApiMediaType>
                { [body.ContentType] = new() { Schema = schema } },
            };
        }

        if (metadata.OfType<Guard>().SingleOrDefault() is { } guard)
        {
            operation.Security = [new() { [new OpenApiSecuritySchemeReference(KeyScheme, context.Document)] = [] }];
            operation.AddExtension(
                "x-least-role", new JsonNodeExtension(JsonValue.Create(OptionText.Name(guard.Role))));
        }
    }

    private sealed record Body(Type? Type, string ContentType);
}
