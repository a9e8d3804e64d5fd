using System.Text.Json;
using System.Text.Json.Nodes;
using EvtCluster.Reports;

namespace EvtCluster.Cli.Remote;

/// <summary>The service's documents as indented lines, without what is null or empty.</summary>
internal static class JsonText
{
    private const int MostItems = 12;

    public static void Write(TextWriter output, JsonNode document)
    {
        output.Write(document is JsonObject { Count: 0 } ? "Done.\n" : "");
        Write(output, document.AsObject(), "");
    }

    /// <summary>The value at a path of names. A name after a list is taken from each of its items.</summary>
    public static string At(JsonNode? node, string path) => node switch
    {
        JsonArray items when path.Length > 0 => string.Join(", ", items.Select(item => At(item, path)).Distinct()),
        JsonObject fields when path.Split('.', 2) is var steps =>
            At(fields[steps[0]], steps.ElementAtOrDefault(1) ?? ""),
        _ => Plain(node),
    };

    private static void Write(TextWriter output, JsonObject fields, string indent)
    {
        foreach (var (name, value) in fields.Where(field =>
            field.Value is not (null or JsonArray { Count: 0 } or JsonObject { Count: 0 })))
        {
            JsonObject[] inner = value switch
            {
                JsonArray items => [.. items.OfType<JsonObject>()],
                JsonObject one => [one],
                _ => [],
            };
            var shown = inner.Length switch
            {
                0 => Plain(value),
                > MostItems => $"the last {MostItems} of {inner.Length}",
                _ => "",
            };
            output.WriteLine($"{indent}{name}: {shown}".TrimEnd());
            foreach (var (index, item) in inner.TakeLast(MostItems).Index())
            {
                output.Write(index > 0 ? "\n" : "");
                Write(output, item, indent + "  ");
            }
        }
    }

    private static string Plain(JsonNode? node) => node switch
    {
        JsonArray items => string.Join(", ", items.Take(MostItems).Select(Plain))
            + (items.Count > MostItems ? $" and {items.Count - MostItems} more" : ""),
        _ when node?.GetValueKind() == JsonValueKind.Number => Figures.Plain(node.GetValue<double>()),
        _ => node?.ToString() ?? "–",
    };
}
