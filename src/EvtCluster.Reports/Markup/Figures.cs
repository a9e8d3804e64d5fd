using System.Globalization;
using EvtCluster.Extremes;

namespace EvtCluster.Reports;

/// <summary>Numbers and tables as people read them, in the terminal and in pages alike.</summary>
public static class Figures
{
    /// <summary>At least four significant digits, with thousands separated.</summary>
    /// <param name="missing">What null stands for.</param>
    public static string Amount(double? amount, string missing = "∞") => amount switch
    {
        not { } or double.NaN => missing,
        double.PositiveInfinity => "∞",
        0 => "0",
        { } value when Math.Abs(value) is < 1e-5 or >= 1e15 => value.ToString("0.###e0", CultureInfo.InvariantCulture),
        { } value => value.ToString(
            $"N{Math.Max(0, 3 - (int)Math.Floor(Math.Log10(Math.Abs(value))))}", CultureInfo.InvariantCulture),
    };

    /// <summary>A chosen value, such as a δ, without padding zeros.</summary>
    public static string Plain(double value) =>
        value.ToString(value == 0 || Math.Abs(value) is >= 1e-6 and < 1e15 ? Math.Abs(value) >= 1000
            ? "#,0.##"
            : "G6" : "0.###e0", CultureInfo.InvariantCulture);

    /// <summary>Two significant digits, which is all that a standard error deserves.</summary>
    public static string Rough(double value) =>
        Plain(double.Parse(value.ToString("E1", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture));

    /// <summary>A fraction as a percentage with all the digits of a level: 0.999 is 99.9%.</summary>
    public static string Percent(double fraction) =>
        (fraction * 100).ToString("0.##########", CultureInfo.InvariantCulture) + "%";

    public static string Percent(double? fraction, int decimals) =>
        fraction is { } value && double.IsFinite(value)
            ? (value * 100).ToString($"N{decimals}", CultureInfo.InvariantCulture) + "%"
            : "–";

    /// <summary>How much larger a figure is than its base, such as +12.5%.</summary>
    public static string Rise(double? from, double? to) => from > 0 && to is { } value
        ? ((value / from.Value) - 1).ToString("+#,0.0%;−#,0.0%;0.0%", CultureInfo.InvariantCulture)
        : "–";

    /// <summary>The first column is text and the others are numbers.</summary>
    public static Html Table(
        IEnumerable<string> header, IEnumerable<IEnumerable<string>> rows, string? caption = null) =>
        Table(header, rows.Select(row => row.Select(Html.Text)), caption);

    /// <param name="style">
    /// "numbers" aligns all columns but the first to the right, and "words" all to the left.
    /// </param>
    public static Html Table(
        IEnumerable<string> header,
        IEnumerable<IEnumerable<Html>> rows,
        string? caption = null,
        string style = "numbers") =>
        Html.Of($"""
            <div class="scroll" tabindex="0"><table class="{style}">{Html.If(caption is not null, Html.Of($"<caption>{caption}</caption>"))}
            <thead><tr>{header.Select(name => Html.Of($"""<th scope="col">{name}</th>"""))}</tr></thead>
            <tbody>{rows.Select(row => Html.Of($"<tr>{row.Select(cell => Html.Of($"<td>{cell}</td>"))}</tr>\n"))}</tbody></table></div>
            """);

    public static Html Facts(params IEnumerable<(string Name, string Value)> facts) =>
        Html.Of(
            $"""<dl class="facts">{facts.Select(fact => Html.Of($"<dt>{fact.Name}</dt><dd>{fact.Value}</dd>"))}</dl>""");

    /// <summary>Headline numbers in a row of boxes.</summary>
    public static Html Tiles(params IEnumerable<(string Name, string Value, string Detail)> tiles) => Html.Of(
        $"""<div class="tiles">{tiles.Select(tile => Html.Of($"<div><span>{tile.Name}</span><b>{tile.Value}</b><small>{tile.Detail}</small></div>"))}</div>""");

    public static Html Warnings(IEnumerable<Warning> warnings)
    {
        var items = Html.Join(
            warnings.Select(warning => warning.Message).Distinct().Select(message => Html.Of($"<li>{message}</li>")));
        return Html.If(!items.IsEmpty, Html.Of($"""<ul class="warnings">{items}</ul>"""));
    }
}
