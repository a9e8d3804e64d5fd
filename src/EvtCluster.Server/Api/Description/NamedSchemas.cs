using System.Globalization;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;

namespace EvtCluster.Server.Api.Description;

/// <summary>
/// The schemas of the types in a route's notes. ASP.NET names a schema, and marks what may be null in it, only for a
/// type that a route produces. So each is declared as an answer with a status that does not exist, and taken out here.
/// </summary>
internal sealed class NamedSchemas(
    OpenApiOperation operation, OpenApiOperationTransformerContext context, CancellationToken cancellation)
{
    private const int FirstStatus = 900;
    private const string Json = "application/json";

    private readonly Dictionary<Type, IOpenApiSchema> declared =
        TakeOut(operation.Responses ?? [], context.Description.ActionDescriptor.EndpointMetadata);

    public static void Declare(EndpointBuilder route)
    {
        foreach (var (place, type) in TypesIn(route.Metadata).Index())
        {
            route.Metadata.Add(new ProducesResponseTypeMetadata(FirstStatus + place, type, [Json]));
        }
    }

    public async Task<IOpenApiSchema> OfAsync(Type type) =>
        declared.GetValueOrDefault(type) ?? await context.GetOrCreateSchemaAsync(type, null, cancellation);

    public async Task<IOpenApiSchema> OfAsync(AddedField field)
    {
        List<IOpenApiSchema> choices = field.MayBeNull ? [new OpenApiSchema { Type = JsonSchemaType.Null }] : [];
        foreach (var type in field.AnyOf)
        {
            choices.Add(await OfAsync(type));
        }

        var value = choices is [var only] ? only : new OpenApiSchema { AnyOf = choices };
        return field.IsList ? new OpenApiSchema { Type = JsonSchemaType.Array, Items = value } : value;
    }

    private static Type[] TypesIn(IList<object> notes) =>
    [
        .. notes.OfType<AddedField>().SelectMany(field => field.AnyOf)
            .Union(notes.OfType<RequestBody>().Select(body => body.Type).OfType<Type>()),
        typeof(Problem),
    ];

    private static Dictionary<Type, IOpenApiSchema> TakeOut(OpenApiResponses answers, IList<object> notes)
    {
        Dictionary<Type, IOpenApiSchema> schemas = [];
        foreach (var (place, type) in TypesIn(notes).Index())
        {
            if (answers.Remove((FirstStatus + place).ToString(CultureInfo.InvariantCulture), out var answer))
            {
                schemas[type] = answer.Content![Json].Schema!;
            }
        }

        return schemas;
    }
}
