using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using EvtCluster.Extremes;

namespace EvtCluster.Grains.Portfolios;

/// <summary>RFC 7396: an object is merged member by member, null removes one, and anything else replaces it.</summary>
internal static class MergePatch
{
    private static readonly JsonSerializerOptions Strict = new(EvtJson.Options)
    {
        UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow,
        AllowDuplicateProperties = false,
        RespectNullableAnnotations = true,
    };

    public static JsonObject Parse(string json)
    {
        try
        {
            return JsonNode.Parse(json, documentOptions: new() { AllowDuplicateProperties = false }) as JsonObject
                ?? throw new JsonException("It is no object.");
        }
        catch (JsonException fault)
        {
            throw Unusable(fault);
        }
    }

    /// <summary>Changes neither of its arguments.</summary>
    public static JsonNode? Merged(JsonNode? target, JsonNode? patch)
    {
        if (patch is not JsonObject members)
        {
            return patch?.DeepClone();
        }

        var merged = target is JsonObject ? target.DeepClone().AsObject() : [];
        foreach (var (name, value) in members)
        {
            if (value is null)
            {
                merged.Remove(name);
            }
            else
            {
                merged[name] = Merged(merged[name], value);
            }
        }

        return merged;
    }

    /// <summary>Refuses a member that the type lacks, since a misspelt limit would otherwise set nothing.</summary>
    public static T Apply<T>(T target, JsonObject patch)
    {
        try
        {
            // Nodes made with our options would ignore case, and two tickers may differ in nothing else.
            var stored = JsonNode.Parse(JsonSerializer.SerializeToUtf8Bytes(target, EvtJson.Options));
            return Merged(stored, patch).Deserialize<T>(Strict)!;
        }
        catch (JsonException fault)
        {
            throw Unusable(fault);
        }
    }

    private static InputException Unusable(JsonException fault) => new(
        $"The patch cannot be used at {fault.Path ?? "$"}: {fault.Message.Split(" Path: ")[0]} "
        + "Send a JSON object with the definition's fields that are to change, and null for those that are to go.");
}
