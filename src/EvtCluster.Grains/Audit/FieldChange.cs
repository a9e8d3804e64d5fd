using System.Text.Json;
using System.Text.Json.Nodes;
using EvtCluster.Extremes;

namespace EvtCluster.Grains.Audit;

/// <summary>One value that a write changed. Null stands for a value that was, or is now, absent.</summary>
/// <param name="Field">Its path, such as <c>limits.valueAtRisk</c>.</param>
internal sealed record FieldChange(string Field, JsonNode? Old, JsonNode? New)
{
    /// <summary>What may tell the items of a list apart, so that a new item is not a change to all after it.</summary>
    private static readonly string[] ItemKeys = ["id", "asset", "name"];

    /// <summary>Compares two states as the API would show them.</summary>
    public static List<FieldChange> Between(object? before, object? after) =>
        [.. Compare("", NodeOf(before), NodeOf(after))];

    public override string ToString() => $"{Field}: {Old?.ToJsonString() ?? "none"} → {New?.ToJsonString() ?? "none"}";

    // SerializeToNode would take two tickers that differ only in case for one.
    private static JsonNode? NodeOf(object? state) =>
        JsonNode.Parse(JsonSerializer.SerializeToUtf8Bytes(state, EvtJson.Options));

    private static IEnumerable<FieldChange> Compare(string path, JsonNode? before, JsonNode? after)
    {
        if (JsonNode.DeepEquals(before, after))
        {
            return [];
        }

        var key = Array.Find(ItemKeys, name => TellsApart(name, before) && TellsApart(name, after));
        if (PartsOf(before, key) is not { } old || PartsOf(after, key) is not { } present)
        {
            return [new FieldChange(path, before?.DeepClone(), after?.DeepClone())];
        }

        return old.Keys.Union(present.Keys).SelectMany(name => Compare(
            path.Length == 0 ? name : $"{path}.{name}", old.GetValueOrDefault(name), present.GetValueOrDefault(name)));
    }

    /// <summary>Null for a value that is recorded whole, as a number or a list of numbers is.</summary>
    private static Dictionary<string, JsonNode?>? PartsOf(JsonNode? node, string? key) => node switch
    {
        null => [],
        JsonObject fields => fields.ToDictionary(),
        JsonArray items when items.All(item => item is JsonObject) => items.Index().ToDictionary(
            item => key is null ? $"{item.Index + 1}" : item.Item![key]!.ToString(), item => item.Item),
        _ => null,
    };

    private static bool TellsApart(string key, JsonNode? node) => node is not JsonArray items
        || items.Select(item => (item as JsonObject)?[key]?.ToString()).OfType<string>().Distinct()
            .Count() == items.Count;
}
