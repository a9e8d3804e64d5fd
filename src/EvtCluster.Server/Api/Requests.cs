using System.Diagnostics;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Server.Access;
using EvtCluster.Server.Hosting;
using Microsoft.AspNetCore.Http.Features;

namespace EvtCluster.Server.Api;

/// <summary>
/// Reads what a request carries. A misspelt field or parameter is refused, since ignoring it would answer another
/// question.
/// </summary>
internal static class Requests
{
    private static readonly JsonSerializerOptions Strict = new(EvtJson.Options)
    {
        UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow,
        AllowDuplicateProperties = false,
        AllowOutOfOrderMetadataProperties = true,
        RespectNullableAnnotations = true,
    };

    /// <summary>The body as JSON, whatever its content type says. An empty body is an empty object.</summary>
    public static async Task<T> JsonAsync<T>(this HttpRequest request)
    {
        var sent = await request.BytesAsync(ServiceLimits.JsonBytes);

        // Windows' tools start a file with a byte order mark.
        var mark = Encoding.UTF8.Preamble;
        ReadOnlySpan<byte> body = sent.AsSpan(sent.AsSpan().StartsWith(mark) ? mark.Length : 0);
        try
        {
            body = body.IsEmpty ? "{}"u8 : body;
            var value = JsonSerializer.Deserialize<T>(body, Strict) ?? throw new JsonException("It is null.");
            RequireText(body);
            return value;
        }
        catch (Exception fault) when (fault is JsonException or NotSupportedException)
        {
            var path = (fault as JsonException)?.Path ?? "$";
            var cause = fault.Message.Split(
                " Path: ")[0].Replace("EvtCluster.Contracts.", "", StringComparison.Ordinal);
            throw new InputException(
                $"The body cannot be used at {path}: {cause} /openapi/v1.json describes it.");
        }
    }

    /// <summary>A body of options whose values may be JSON numbers, strings, booleans or lists.</summary>
    public static async Task<Dictionary<string, string>> OptionsAsync(this HttpRequest request)
    {
        Dictionary<string, string> options = [];
        foreach (var (name, value) in await request.JsonAsync<Dictionary<string, JsonElement>>())
        {
            if (!options.TryAdd(FlagName(name), Text(value)))
            {
                throw new InputException($"The option '{name}' is given twice, in two spellings. Give it once.");
            }
        }

        return options;
    }

    public static Task<byte[]> UploadAsync(this HttpRequest request, ServiceLimits limits) =>
        request.BytesAsync(limits.UploadMegabytes << 20);

    /// <summary>
    /// The query parameters, by their options' names: <c>thresholdQuantile</c> is <c>threshold-quantile</c>. Only an
    /// option that the route declares as repeated may be given twice.
    /// </summary>
    public static Dictionary<string, string> QueryOptions(this HttpRequest request)
    {
        var flags = request.HttpContext.GetEndpoint()?.Metadata.OfType<Flag>() ?? [];
        Dictionary<string, string> options = [];
        foreach (var (name, values) in request.Query)
        {
            var repeats = flags.Any(flag => flag.Name == FlagName(name) && flag.Value == FlagValue.Repeated);
            if ((values.Count > 1 && !repeats) || !options.TryAdd(FlagName(name), string.Join('\n', [.. values])))
            {
                throw new InputException(
                    $"The parameter '{name}' is given twice. Give it once, with commas between the items of a list.");
            }
        }

        return options;
    }

    public static JobOrigin Origin(this HttpContext context, bool reuse = false) => new()
    {
        By = context.Caller().Name,
        Key = context.Request.Headers["Idempotency-Key"] is [{ Length: > 0 } key]
            ? $"{context.Caller().Name}/{key}"
            : null,
        Reuse = reuse,
        TraceParent = Activity.Current?.Id,
    };

    /// <summary>A body that is kept as JSON elements would otherwise fail only where its strings are read.</summary>
    private static void RequireText(ReadOnlySpan<byte> json)
    {
        var reader = new Utf8JsonReader(json);
        try
        {
            while (reader.Read())
            {
                _ = reader.TokenType is JsonTokenType.String or JsonTokenType.PropertyName ? reader.GetString() : null;
            }
        }
        catch (InvalidOperationException)
        {
            throw new InputException("The body has a string that is not whole UTF-8 text. Send it in that encoding.");
        }
    }

    private static string FlagName(string name) =>
        name.Any(char.IsUpper) ? JsonNamingPolicy.KebabCaseLower.ConvertName(name) : name;

    private static string Text(JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.String => value.GetString()!,
        JsonValueKind.Array => string.Join(',', value.EnumerateArray().Select(Text)),
        _ => value.GetRawText(),
    };

    private static async Task<byte[]> BytesAsync(this HttpRequest request, int limit)
    {
        request.HttpContext.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize = limit;
        using var body = new MemoryStream();
        try
        {
            await request.Body.CopyToAsync(body, request.HttpContext.RequestAborted);
            return body.ToArray();
        }
        catch (BadHttpRequestException fault) when (fault.StatusCode == StatusCodes.Status413PayloadTooLarge)
        {
            throw new RequestRefusedException(
                fault.StatusCode,
                $"The body is over this route's limit of {limit >> 20} MB. Send less; a data file may be gzipped.");
        }
    }
}
