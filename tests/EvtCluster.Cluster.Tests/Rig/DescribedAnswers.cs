using System.Collections.Concurrent;
using System.Globalization;
using System.Text.Json.Nodes;
using Json.Schema;

namespace EvtCluster.Tests;

internal sealed partial class ApiClient
{
    static partial void Watch(ref HttpMessageHandler handler) => handler = new DescribedAnswers(handler);
}

/// <summary>
/// Holds each of the API's answers against its OpenAPI document: the status, the media type, the schema, and that no
/// field is left undescribed.
/// </summary>
internal sealed class DescribedAnswers(HttpMessageHandler inner) : DelegatingHandler(inner)
{
    private const string Prefix = "/api/v1/";

    private static readonly ConcurrentDictionary<JsonNode, JsonSchema> Schemas = new();
    private static JsonNode? description;

    /// <returns>What is wrong with the answer; nothing if it is as described.</returns>
    public static string[] Faults(JsonNode document, JsonNode schema, string answer)
    {
        var whole = Schemas.GetOrAdd(schema, _ => Standalone(document, schema));
        var instance = JsonNode.Parse(answer);
        lock (whole)
        {
            if (whole.Evaluate(instance).IsValid)
            {
                return [];
            }

            return [.. Causes(whole.Evaluate(instance, new() { OutputFormat = OutputFormat.Hierarchical })).Take(8)];
        }
    }

    protected override async Task<HttpResponseMessage> SendAsync(
        HttpRequestMessage request, CancellationToken cancellationToken)
    {
        var response = await base.SendAsync(request, cancellationToken);
        var path = request.RequestUri!.AbsolutePath;
        if (!path.StartsWith(Prefix, StringComparison.Ordinal) || await DescriptionAsync(request) is not { } document)
        {
            return response;
        }

        var answers = OperationOf(document, request.Method, path)?["responses"];
        if (answers is null)
        {
            Assert.False(response.IsSuccessStatusCode, $"{request.Method} {path} answers, and is not described.");
            return response;
        }

        var status = ((int)response.StatusCode).ToString(CultureInfo.InvariantCulture);
        var what = $"{request.Method} {path} gave {status} {response.Content.Headers.ContentType?.MediaType}";
        var described = answers[status] ?? (response.IsSuccessStatusCode ? null : answers["default"]);
        Assert.True(described is not null, $"{what}, which is not described.");
        if (response.Content.Headers.ContentType?.MediaType is { } type)
        {
            var schema = described["content"]?[type]?["schema"];
            Assert.True(schema is not null, $"{what}, which is not described.");
            var faults = type.EndsWith("json", StringComparison.Ordinal)
                ? Faults(document, schema, await response.Content.ReadAsStringAsync(cancellationToken))
                : [];
            Assert.True(faults.Length == 0, $"{what}, not as described:\n{string.Join('\n', faults)}");
        }

        return response;
    }

    private static JsonNode? OperationOf(JsonNode document, HttpMethod method, string path)
    {
        var segments = path.TrimEnd('/').Split('/');
        return document["paths"]!.AsObject()
            .Where(route => route.Key.Split('/') is var template
                && template.Length == segments.Length
                && template.Zip(segments).All(pair => pair.First == pair.Second || pair.First.StartsWith('{')))
            .OrderBy(route => route.Key.Count(letter => letter == '{'))
            .Select(route => route.Value![method.Method.ToLowerInvariant()])
            .FirstOrDefault(operation => operation is not null);
    }

    private static IEnumerable<string> Causes(EvaluationResults result)
    {
        var deeper = result.Details.Where(detail => !detail.IsValid).SelectMany(Causes).ToArray();
        var own = result.Errors?.Select(error => $"{result.InstanceLocation}: {error.Value} {result.EvaluationPath}");
        return deeper.Length > 0 ? deeper.OrderByDescending(cause => cause.IndexOf(':')) : own ?? [];
    }

    private static JsonSchema Standalone(JsonNode document, JsonNode schema)
    {
        var root = schema.DeepClone().AsObject();
        root["$defs"] = document["components"]!["schemas"]!.DeepClone();
        Close(root, isValue: true);
        return JsonSchema.FromText(root.ToJsonString().Replace("#/components/schemas/", "#/$defs/"));
    }

    /// <summary>Forbids undescribed fields wherever a schema stands for a whole value, and not a part of one.</summary>
    private static void Close(JsonNode? node, bool isValue)
    {
        if (node is not JsonObject schema || schema.All(keyword => keyword.Key == "description"))
        {
            return;
        }

        var parts = schema.Where(keyword => keyword.Key is "allOf" or "anyOf" or "oneOf")
            .SelectMany(keyword => keyword.Value!.AsArray())
            .Concat(Members(schema["$defs"]));
        parts.ToList().ForEach(part => Close(part, isValue: false));
        Members(schema["properties"]).Append(schema["items"]).Append(schema["additionalProperties"]).ToList()
            .ForEach(value => Close(value, isValue: true));
        if (isValue && (schema["type"] is null || schema["properties"] is not null))
        {
            schema["unevaluatedProperties"] = false;
        }

        static IEnumerable<JsonNode?> Members(JsonNode? map) => map?.AsObject().Select(member => member.Value) ?? [];
    }

    private async Task<JsonNode?> DescriptionAsync(HttpRequestMessage request)
    {
        if (description is null)
        {
            using var asking = new HttpRequestMessage(HttpMethod.Get, new Uri(request.RequestUri!, "/openapi/v1.json"));
            using var answer = await base.SendAsync(asking, CancellationToken.None);

            // A worker has no API.
            description = answer.StatusCode == System.Net.HttpStatusCode.NotFound
                ? null
                : JsonNode.Parse(await answer.EnsureSuccessStatusCode().Content.ReadAsStringAsync());
        }

        return description;
    }
}
