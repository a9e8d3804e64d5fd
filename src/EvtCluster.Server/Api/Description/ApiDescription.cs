using System.Text.Json.Nodes;
using EvtCluster.Extremes;
using EvtCluster.Extremes.Dependence;
using EvtCluster.Extremes.Margins;
using EvtCluster.Server.Hosting;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;

namespace EvtCluster.Server.Api.Description;

/// <summary>The OpenAPI document. The tests hold every answer that they get against it.</summary>
internal static class ApiDescription
{
    public const string KeyScheme = "key";

    public static IServiceCollection AddApiDescription(this IServiceCollection services) =>
        services.AddOpenApi(options => options
            .AddSchemaTransformer(DescribeConvertedType)
            .AddOperationTransformer<OperationDescription>()
            .AddDocumentTransformer(DescribeService));

    /// <summary>A type with a converter of its own would otherwise be described as anything at all.</summary>
    private static Task DescribeConvertedType(
        OpenApiSchema schema, OpenApiSchemaTransformerContext context, CancellationToken cancellation)
    {
        var type = Nullable.GetUnderlyingType(context.JsonTypeInfo.Type) ?? context.JsonTypeInfo.Type;
        if (type == typeof(BlockSize) || type == typeof(EventSpan))
        {
            schema.Type = JsonSchemaType.String;
        }
        else if (type == typeof(Interval))
        {
            (schema.Type, schema.MinItems, schema.MaxItems) = (JsonSchemaType.Array, 2, 2);
            schema.Items = new OpenApiSchema { Type = JsonSchemaType.Number | JsonSchemaType.Null };
        }
        else if (type == typeof(JsonNode))
        {
            // Null is left out, since a field that may be null is described as exactly one of null and this.
            schema.Type = JsonSchemaType.Object | JsonSchemaType.Array | JsonSchemaType.String
                | JsonSchemaType.Number | JsonSchemaType.Boolean;
            schema.AdditionalProperties = new OpenApiSchema();
        }
        else if (type == typeof(JointModel))
        {
            (schema.Type, schema.AdditionalProperties) = (JsonSchemaType.Object, new OpenApiSchema());
            schema.Description = "A model file, whose versioned format the manual's page on joint models gives.";
        }

        return Task.CompletedTask;
    }

    private static Task DescribeService(
        OpenApiDocument document, OpenApiDocumentTransformerContext context, CancellationToken cancellation)
    {
        var prefix = context.ApplicationServices.GetRequiredService<ServiceOptions>().PublicAddress?.Prefix.Value;
        document.Info = new OpenApiInfo { Title = "EvtCluster", Version = ProductVersion.Text };
        document.Servers = string.IsNullOrEmpty(prefix) ? [] : [new OpenApiServer { Url = prefix }];
        document.AddComponent<IOpenApiSecurityScheme>(KeyScheme, new OpenApiSecurityScheme
        {
            Type = SecuritySchemeType.Http,
            Scheme = "bearer",
            Description = "An API key, or an access token where single sign-on is set up.",
        });

        // An enumeration first met as a nullable one lists null, which then matches both sides of "null or this".
        foreach (var schema in document.Components!.Schemas!.Values.OfType<OpenApiSchema>())
        {
            if (schema.Enum is { Count: > 0 } choices)
            {
                (schema.Type, schema.Enum) = (JsonSchemaType.String, [.. choices.Where(choice => choice is not null)]);
            }
        }

        return Task.CompletedTask;
    }
}
