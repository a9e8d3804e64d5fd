using System.Text.Json.Nodes;
using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Extremes.Positions;

namespace EvtCluster.Grains.Portfolios;

/// <summary>
/// Changes a book's lines by name, which a merge patch cannot do to a list. A number is a line's new exposure, an
/// object is a merge patch of the line, and null closes it. A name that is not held opens a line.
/// </summary>
internal static class LinePatch
{
    /// <summary>Exposures by asset are an object, on which the plain merge patch does all this.</summary>
    public static bool IsNeeded(PortfolioDefinition definition, JsonObject changes) =>
        definition.Lines is not null || changes.Any(change => change.Value is JsonObject);

    public static List<PositionLine> Apply(IEnumerable<PositionLine> held, JsonObject changes)
    {
        var lines = held.ToList();
        foreach (var (name, change) in changes)
        {
            var place = PlaceOf(name, lines);
            if (change is null)
            {
                lines.RemoveAt(place ?? throw new InputException(
                    $"No line is named '{name}', so it cannot be closed. "
                    + "Give a line's id, or its asset if it has none."));
            }
            else if (place is { } index)
            {
                lines[index] = Changed(lines[index], change);
            }
            else
            {
                lines.Add(Opened(name, change, lines));
            }
        }

        return lines;
    }

    /// <summary>The named lines alone, each at its new exposure.</summary>
    public static List<PositionLine> Only(IEnumerable<PositionLine> held, Dictionary<string, double> exposures) =>
        Apply(held, new(exposures.Select(line => KeyValuePair.Create(line.Key, (JsonNode?)line.Value))))
            .FindAll(line => exposures.ContainsKey(line.Name));

    private static int? PlaceOf(string name, List<PositionLine> lines) =>
        lines.Index().Where(line => line.Item.Name == name).ToArray() switch
        {
            [] => null,
            [var only] => only.Index,
            var several => throw new InputException(
                $"{several.Length} lines are on '{name}', and none has an id. Upload them with an id each."),
        };

    private static PositionLine Opened(string name, JsonNode change, List<PositionLine> lines)
    {
        var namesAsset = change is JsonObject fields && fields.ContainsKey("asset");
        if (!namesAsset && lines.Find(line => line.Asset == name) is { } held)
        {
            throw new InputException(
                $"'{name}' is held in the line '{held.Name}'. Use that id to change it, or give a new line an id of "
                + "its own and an asset.");
        }

        var line = Changed(new PositionLine { Asset = name }, change);
        return line.Asset == name ? line : line with { Id = line.Id ?? name };
    }

    private static PositionLine Changed(PositionLine line, JsonNode change)
    {
        var patch = change as JsonObject ?? new JsonObject { ["exposure"] = change.DeepClone() };

        // A new size has its own sign, and replaces the old one in whichever way that was given.
        var signed = line.Side is null ? line : Holdings.Checked(line);
        return MergePatch.Apply(
            (patch["exposure"], patch["quantity"]) switch
            {
                (not null, _) => signed with { Quantity = null, Multiplier = null },
                (_, not null) => signed with { Exposure = null },
                _ when patch.ContainsKey("side") => line,
                _ => signed,
            },
            patch);
    }
}
