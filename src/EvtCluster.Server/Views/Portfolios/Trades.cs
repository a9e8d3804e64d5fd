using System.Text.Json;
using System.Text.Json.Nodes;
using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Extremes.Forecasting;
using EvtCluster.Extremes.Positions;
using EvtCluster.Grains.Portfolios;
using EvtCluster.Reports;

namespace EvtCluster.Server.Views;

/// <summary>
/// A line's new size, in the measure that it is held in: its quantity, or else its exposure. 0 closes it.
/// </summary>
/// <param name="Line">Its id, or its asset if it has none. A name that is not held opens a line.</param>
internal sealed record Trade(string Line, double Size);

/// <summary>Trades and shocks as people type them, on a page or a command line.</summary>
internal static class Trades
{
    /// <summary>The merge patch of the definition that makes the trades.</summary>
    public static JsonObject Patch(PortfolioDefinition definition, IEnumerable<Trade> trades)
    {
        var changes = new JsonObject();
        foreach (var (name, size) in trades)
        {
            var held = definition.HeldLines()?.FirstOrDefault(line => line.Name == name);
            JsonNode? change = (held, size) switch
            {
                (null, 0) => throw new InputException($"No line is named '{name}', so it cannot be closed."),
                (_, 0) => null,
                ({ Quantity: not null }, _) => new JsonObject { ["quantity"] = size },
                _ => size,
            };
            if (!changes.TryAdd(name, change))
            {
                throw new InputException($"'{name}' is given two sizes. Give each line one.");
            }
        }

        return new JsonObject { ["positions"] = changes };
    }

    public static PortfolioDefinition Apply(PortfolioDefinition definition, IReadOnlyList<Trade> trades) =>
        trades.Count == 0
            ? definition
            : new PatchDefinition(Patch(definition, trades).ToJsonString()).Apply(() => definition);

    /// <summary>The merge patch that replaces all of one definition's positions with another's.</summary>
    public static JsonObject Replacement(PortfolioDefinition before, PortfolioDefinition after)
    {
        var exposures = after.Positions is null ? null : new JsonObject();
        foreach (var asset in after.Positions?.Keys.Union(before.Positions?.Keys.AsEnumerable() ?? []) ?? [])
        {
            exposures![asset] = after.Positions!.TryGetValue(asset, out var exposure) ? exposure : null;
        }

        return new JsonObject
        {
            ["positions"] = exposures,
            ["lines"] = JsonSerializer.SerializeToNode(after.Lines, EvtJson.Options),
            ["column"] = after.Column,
            ["remarks"] = JsonSerializer.SerializeToNode(after.Remarks, EvtJson.Options),
        };
    }

    /// <summary>The trade that makes a hedge; null where no one size can say it.</summary>
    public static Trade? Of(Hedge hedge, PortfolioDefinition definition)
    {
        if (definition.HeldLines()?.Where(line => line.Name == hedge.Name).ToArray() is not [{ Gamma: null } line])
        {
            return null;
        }

        var signed = Holdings.Checked(line);
        var size = (signed.Quantity ?? signed.Exposure!.Value) * (1 + hedge.Resize);
        return new Trade(hedge.Name, Math.Round(size, Math.Abs(size) < 1000 ? 4 : 0));
    }

    /// <summary>Reads NAME=SIZE, one on each line.</summary>
    public static Trade[] Parse(string text) =>
        [.. Pairs(text, "IBM=1.5m").Select(pair => new Trade(pair.Name, TypedAmount.Parse(pair.Name, pair.Value)))];

    /// <summary>Reads NAME=MOVE, one on each line. A move is a fraction or a percentage.</summary>
    public static Dictionary<string, double> Shocks(string text)
    {
        Dictionary<string, double> shocks = [];
        foreach (var (name, move) in Pairs(text, "IBM=-20%"))
        {
            if (!shocks.TryAdd(name, TypedAmount.ParseShare($"The shock of '{name}'", move)))
            {
                throw new InputException($"'{name}' has two shocks. Give it one.");
            }
        }

        return shocks;
    }

    private static IEnumerable<(string Name, string Value)> Pairs(string text, string example) =>
        from line in text.Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
        let sign = line.LastIndexOf('=')
        select sign > 0
            ? (line[..sign].Trim(), line[(sign + 1)..].Trim())
            : throw new InputException($"'{line}' has no name and equals sign. Write it like {example}.");
}
