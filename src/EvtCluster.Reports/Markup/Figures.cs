using System.Globalization;
using EvtCluster.Extremes;

namespace EvtCluster.Reports;

/// <summary>Numbers and tables as people read them, in the terminal and in pages alike.</summary>
public static class Figures
{
    // A value with more letters than this is words, which may wrap.
    private const int LongestFigure = 28;

    /// <summary>At least four significant digits, with thousands separated.</summary>
    /// <param name="missing">What null stands for.</param>
    public static string Amount(double? amount, string missing = "∞") => amount switch
    {
        not { } or double.NaN => missing,
        double.PositiveInfinity => "∞",
        0 => "0",
        { } value when Math.Abs(value) is < 1e-5 or >= 1e15 => Written(value, "0.###e0"),
        { } value => Written(value, $"N{Math.Max(0, 3 - (int)Math.Floor(Math.Log10(Math.Abs(value))))}"),
    };

    /// <summary>An amount with its unit, where one is known: 548,110 USD.</summary>
    public static string Money(double? amount, string? unit, string missing = "∞") =>
        unit is null || amount is null ? Amount(amount, missing) : $"{Amount(amount)} {unit}";

    /// <summary>A chosen value, such as a δ, without padding zeros.</summary>
    public static string Plain(double value) => Written(value, Math.Abs(value) switch
    {
        0 or (>= 1e-6 and < 1000) => "G6",
        >= 1000 and < 1e15 => "#,0.##",
        _ => "0.###e0",
    });

    /// <summary>Two significant digits, which is all that a standard error deserves.</summary>
    public static string Rough(double value) => Plain(double.Parse(Written(value, "E1"), CultureInfo.InvariantCulture));

    /// <summary>A fraction as a percentage with all the digits of a level: 0.999 is 99.9%.</summary>
    public static string Percent(double fraction) => Written(fraction * 100, "0.##########") + "%";

    public static string Percent(double? fraction, int decimals) =>
        fraction is { } value && double.IsFinite(value) ? Written(value * 100, $"N{decimals}") + "%" : "–";

    /// <summary>How much larger a figure is than its base, such as +12.5%.</summary>
    public static string Rise(double? from, double? to) =>
        from > 0 && to is { } value ? Written((value / from.Value) - 1, "+#,0.0%;−#,0.0%;0.0%") : "–";

    /// <summary>The first column is text and the others are numbers.</summary>
    public static Html Table(
        IEnumerable<string> header, IEnumerable<IEnumerable<string>> rows, string? caption = null) =>
        Table(header, rows.Select(row => row.Select(Html.Text)), caption);

    /// <param name="style">
    /// "numbers" aligns all columns but the first to the right, and "words" all to the left. With "cards" as well,
    /// a narrow screen shows each row as a card, with the heading beside every value.
    /// </param>
    public static Html Table(
        IEnumerable<string> header,
        IEnumerable<IEnumerable<Html>> rows,
        string? caption = null,
        string style = "numbers")
    {
        string[] names = [.. header];
        var isLabelled = style.Contains("cards", StringComparison.Ordinal);
        return Html.Of($"""
            <div class="scroll" tabindex="0"><table class="{style}">
            {Html.If(caption is not null, Html.Of($"<caption>{caption}</caption>"))}
            <thead><tr>{names.Select(name => Html.Of($"""<th scope="col">{name}</th>"""))}</tr></thead>
            <tbody>{rows.Select(row => Html.Of($"<tr>{row.Select(Value)}</tr>\n"))}</tbody></table></div>
            """);

        Html Value(Html value, int column)
        {
            var label = isLabelled ? Html.Of($" data-label=\"{names[column]}\"") : Html.Empty;
            var isSentence = value.ToString() is { Length: > LongestFigure } text && !text.Contains('<');
            return Html.Of($"<td{label}{Html.If(isSentence, Html.Of($" class=\"long\""))}>{value}</td>");
        }
    }

    public static Html Facts(params IEnumerable<(string Name, string Value)> facts)
    {
        var items = facts.Select(fact => Html.Of($"<dt>{fact.Name}</dt><dd>{Page.Worded(fact.Value)}</dd>"));
        return Html.Of($"""<dl class="facts">{items}</dl>""");
    }

    /// <summary>Headline numbers in a row of boxes.</summary>
    public static Html Tiles(params IEnumerable<(string Name, string Value, string Detail)> tiles) =>
        Tile.Row(tiles.Select(Tile.Of));

    public static Html Warnings(IEnumerable<Warning> warnings)
    {
        var messages = warnings.Select(warning => warning.Message).Distinct();
        var items = Html.Join(messages.Select(message => Html.Of($"<li>{Page.Worded(message)}</li>")));
        return Html.If(!items.IsEmpty, Html.Of($"""<ul class="warnings">{items}</ul>"""));
    }

    private static string Written(double value, string format) => value.ToString(format, CultureInfo.InvariantCulture);
}
