namespace EvtCluster.Reports;

/// <summary>A table whose cells are shaded by their value, and still show it.</summary>
public static class HeatMap
{
    /// <param name="value">
    /// By row and column; null is left unshaded, and shown as <paramref name="format"/> words it.
    /// </param>
    /// <param name="range">The values that are palest and darkest; by default the least and the greatest.</param>
    public static Html Of(
        string title,
        IReadOnlyList<string> rows,
        IReadOnlyList<string> columns,
        Func<int, int, double?> value,
        Func<double?, string> format,
        (double Low, double High)? range = null)
    {
        var values = rows.Select((_, row) => columns.Select((_, column) => value(row, column)).ToArray()).ToArray();
        var (low, high) = range ?? (values.SelectMany(row => row).Min() ?? 0, values.SelectMany(row => row).Max() ?? 0);
        var body = rows.Select(
            (name, row) =>
                Html.Of($"""<tr><th scope="row" title="{name}">{name}</th>{values[row].Select(Cell)}</tr>"""));
        var header = columns.Select(name => Html.Of($"""<th scope="col" title="{name}">{name}</th>"""));
        return Html.Of($"""
            <div class="scroll" tabindex="0"><table class="heat"><caption>{title}</caption>
            <thead><tr><td></td>{header}</tr></thead>
            <tbody>{body}</tbody></table></div>
            """);

        Html Cell(double? number)
        {
            var shade = high > low && number is { } known ? Math.Clamp((known - low) / (high - low), 0, 1) : 0;
            // The darkest shade still leaves black text readable.
            return Html.Of(
                $"""<td style="background:rgba(31,95,170,{0.04 + (0.56 * shade):0.00})">{format(number)}</td>""");
        }
    }
}
