using System.Text.Json;
using System.Text.Json.Nodes;
using EvtCluster.Extremes;
using EvtCluster.Server.Access;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;

namespace EvtCluster.Server.Api.Description;

/// <summary>Describes one route from what it declares.</summary>
internal sealed class OperationDescription : IOpenApiOperationTransformer
{
    public async Task TransformAsync(
        OpenApiOperation operation, OpenApiOperationTransformerContext context, CancellationToken cancellationToken)
    {
        var (method, notes) = (context.Description.HttpMethod!, context.Description.ActionDescriptor.EndpointMetadata);
        var schemas = new NamedSchemas(operation, context, cancellationToken);
        operation.OperationId ??= NameOf(method, context.Description.RelativePath!);
        operation.Parameters ??= [];
        foreach (var parameter in operation.Parameters.OfType<OpenApiParameter>())
        {
            parameter.Name = JsonNamingPolicy.CamelCase.ConvertName(parameter.Name!);
        }

        foreach (var flag in notes.OfType<Flag>().DistinctBy(flag => flag.Name))
        {
            operation.Parameters.Add(QueryParameter(flag));
        }

        if (notes.OfType<RequestBody>().SingleOrDefault() is { } body)
        {
            var schema = body.Type is null ? FileSchema(body.MediaType) : await schemas.OfAsync(body.Type);
            operation.RequestBody = new OpenApiRequestBody { Content = Content(body.MediaType, schema) };
        }

        if (notes.OfType<OptionsBody>().SingleOrDefault() is { } options)
        {
            var schema = new OpenApiSchema
            {
                Type = JsonSchemaType.Object,
                Properties = options.Flags.ToDictionary(
                    flag => OptionMentions.Parameter(flag.Name), IOpenApiSchema (flag) => FieldSchema(flag)),
            };
            operation.RequestBody = new OpenApiRequestBody { Content = Content("application/json", schema) };
        }

        await DescribeAnswersAsync(operation.Responses ??= [], notes, schemas);
        if (notes.OfType<Guard>().SingleOrDefault() is { } guard)
        {
            operation.Security = [new() { [new(ApiDescription.KeyScheme, context.Document)] = [] }];
            operation.AddExtension("x-least-role", new JsonNodeExtension(OptionText.Name(guard.Role)));
            DescribeHeaders(operation, method, guard);
        }
    }

    /// <summary>GET /portfolios/{name}/forecast is getPortfolioForecast.</summary>
    internal static string NameOf(string method, string path)
    {
        var segments = ("/" + path).Replace(ApiRoutes.Prefix, "", StringComparison.Ordinal)
            .Split('/', StringSplitOptions.RemoveEmptyEntries);
        List<string> words = [method.ToLowerInvariant()];
        foreach (var segment in segments)
        {
            if (segment.StartsWith('{'))
            {
                words[^1] = words[^1].EndsWith('s') ? words[^1][..^1] : words[^1] + "-item";
            }
            else
            {
                words.Add(segment.Replace('.', '-'));
            }
        }

        return OptionMentions.Parameter(string.Join('-', words));
    }

    private static async Task DescribeAnswersAsync(OpenApiResponses answers, IList<object> notes, NamedSchemas schemas)
    {
        foreach (var file in notes.OfType<FileAnswer>())
        {
            answers["200"] = new OpenApiResponse
            {
                Description = "OK",
                Content = Content(file.MediaType, FileSchema(file.MediaType)),
            };
        }

        var added = new OpenApiSchema
        {
            Type = JsonSchemaType.Object,
            Properties = new Dictionary<string, IOpenApiSchema>(),
            Required = notes.OfType<AddedField>().Where(field => field.Always).Select(field => field.Name).ToHashSet(),
        };
        foreach (var field in notes.OfType<AddedField>())
        {
            added.Properties[field.Name] = await schemas.OfAsync(field);
        }

        foreach (var media in answers.Values.SelectMany(answer => answer.Content?.Values ?? []))
        {
            media.Schema = added.Properties.Count == 0
                ? media.Schema
                : new OpenApiSchema { AllOf = [media.Schema!, added] };
        }

        answers["default"] = new OpenApiResponse
        {
            Description = "A refusal or a failure, with its cause and its remedy.",
            Content = Content("application/problem+json", await schemas.OfAsync(typeof(Problem))),
        };
    }

    private static void DescribeHeaders(OpenApiOperation operation, string method, Guard guard)
    {
        if (operation.Responses!.ContainsKey("202"))
        {
            Add("Idempotency-Key", "Sending it again gives the first job, and starts no other.");
        }

        if (method is "PUT" or "PATCH" or "DELETE"
            && guard.Subject is Subject.Portfolio or Subject.Dataset or Subject.Schedule)
        {
            Add("If-Match", "The ETag that was read. If it has changed since, the answer is 412.");
        }

        void Add(string name, string help) => operation.Parameters!.Add(new OpenApiParameter
        {
            Name = name,
            In = ParameterLocation.Header,
            Description = help,
            Schema = Text(),
        });
    }

    private static OpenApiParameter QueryParameter(Flag flag) => new()
    {
        Name = flag.Name,
        In = ParameterLocation.Query,
        Description = flag.Help,
        Schema = SchemaOf(flag),
    };

    /// <summary>In JSON, an option that is text may also be given as the number or the list that it spells.</summary>
    private static OpenApiSchema FieldSchema(Flag flag)
    {
        var schema = SchemaOf(flag);
        if (flag is { Value: FlagValue.Text, Choices: [] })
        {
            var item = new OpenApiSchema { Type = JsonSchemaType.String | JsonSchemaType.Number };
            schema = new() { AnyOf = [item, new OpenApiSchema { Type = JsonSchemaType.Array, Items = item }] };
        }

        schema.Description = flag.Help;
        return schema;
    }

    private static OpenApiSchema SchemaOf(Flag flag) => flag switch
    {
        { Choices: [_, ..] } =>
            new() { Type = JsonSchemaType.String, Enum = [.. flag.Choices.Select(choice => (JsonNode)choice)] },
        { Value: FlagValue.Switch } => new() { Type = JsonSchemaType.Boolean },
        { Value: FlagValue.Number } => new() { Type = JsonSchemaType.Number },
        { Value: FlagValue.Integer } => new() { Type = JsonSchemaType.Integer },
        { Value: FlagValue.Repeated } => new() { Type = JsonSchemaType.Array, Items = Text() },
        _ => Text(),
    };

    private static OpenApiSchema Text() => new() { Type = JsonSchemaType.String };

    private static OpenApiSchema FileSchema(string mediaType) => new()
    {
        Type = JsonSchemaType.String,
        Format = mediaType.StartsWith("text/", StringComparison.Ordinal) ? null : "binary",
    };

    private static Dictionary<string, OpenApiMediaType> Content(string mediaType, IOpenApiSchema schema) =>
        new() { [mediaType] = new() { Schema = schema } };
}
