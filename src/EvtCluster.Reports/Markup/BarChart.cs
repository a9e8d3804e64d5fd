namespace EvtCluster.Reports;

/// <summary>A bar that runs from one amount to another.</summary>
/// <param name="Label">The figure that is written beside it.</param>
public sealed record Bar(string Name, double From, double To, string Label, Ink Ink);

/// <summary>A few named bars on one scale. It is a table, so that it reads on a narrow screen and aloud.</summary>
public static class BarChart
{
    /// <summary>A bar whose end is not finite keeps its name and label, and is not drawn.</summary>
    public static Html Of(string title, IReadOnlyList<Bar> bars)
    {
        double[] ends = [0, .. bars.SelectMany(bar => new[] { bar.From, bar.To }).Where(double.IsFinite)];
        var (low, span) = (ends.Min(), Math.Max(ends.Max() - ends.Min(), double.Epsilon));
        var rows = bars.Select(bar => Html.Of($"""
            <tr><th scope="row">{bar.Name}</th><td>{bar.Label}</td><td>{Drawn(bar, low, span)}</td></tr>
            """));
        return Html.Of($"""<table class="bars"><caption>{title}</caption><tbody>{rows}</tbody></table>""");
    }

    /// <summary>From one total to another by steps, each of which starts where the one before ended.</summary>
    public static Html Waterfall(
        string title, (string Name, double Value) start, IEnumerable<(string Name, double Change)> steps, string end)
    {
        List<Bar> bars = [new(start.Name, 0, start.Value, Figures.Amount(start.Value), Ink.Blue)];
        foreach (var (name, change) in steps)
        {
            var from = bars[^1].To;
            bars.Add(new(name, from, from + change, Entry.Change(change).Text, change > 0 ? Ink.Red : Ink.Green));
        }

        return Of(title, [.. bars, new(end, 0, bars[^1].To, Figures.Amount(bars[^1].To), Ink.Blue)]);
    }

    private static Html Drawn(Bar bar, double low, double span)
    {
        var left = 100 * (Math.Min(bar.From, bar.To) - low) / span;
        var width = 100 * Math.Abs(bar.To - bar.From) / span;
        return Html.If(double.IsFinite(width), Html.Of($"""
            <i style="margin-left:{left:0.##}%;width:{width:0.##}%;background:#{(int)bar.Ink:x6}"></i>
            """));
    }
}
