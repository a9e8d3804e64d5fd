namespace EvtCluster.Reports;

/// <summary>A headline number in a box.</summary>
public sealed record Tile(string Name, string Value, string Detail)
{
    /// <summary>A word that gives it its colour, as it would a badge. By default that is its value.</summary>
    public string State { get; init; } = Value;

    public static Tile Of((string Name, string Value, string Detail) tile) => new(tile.Name, tile.Value, tile.Detail);

    public static Html Row(params IEnumerable<Tile> tiles)
    {
        var boxes = tiles.Select(tile => Html.Of($"""
            <div class="{Marks.Tone(tile.State)}"><span>{tile.Name}</span><b>{tile.Value}</b>
            <small>{tile.Detail}</small></div>
            """));
        return Html.Of($"""<div class="tiles">{boxes}</div>""");
    }
}
