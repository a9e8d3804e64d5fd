using System.Globalization;
using System.Net;
using System.Runtime.CompilerServices;
using System.Text;

namespace EvtCluster.Reports;

/// <summary>
/// Markup that is safe to write into a page. Text can only get in through a hole of <see cref="Of"/>, which escapes it.
/// </summary>
public readonly struct Html
{
    private readonly string? markup;

    private Html(string markup) => this.markup = markup;

    public static Html Empty => default;

    public bool IsEmpty => string.IsNullOrEmpty(markup);

    public static Html Of(Template template) => new(template.Build());

    public static Html Text(string? text) => new(WebUtility.HtmlEncode(text ?? ""));

    public static Html Join(params IEnumerable<Html> parts) => new(string.Concat(parts.Select(part => part.markup)));

    public static Html If(bool condition, Html markup) => condition ? markup : Empty;

    public override string ToString() => markup ?? "";

    /// <summary>For markup that holds no user's text, or that an XML writer has escaped.</summary>
    internal static Html Trusted(string markup) => new(markup);

    [InterpolatedStringHandler]
    public readonly struct Template(int literalLength, int formattedCount)
    {
        private readonly StringBuilder builder = new(literalLength + (16 * formattedCount));

        public void AppendLiteral(string markup) => builder.Append(markup);

        public void AppendFormatted<T>(T value, string? format = null) => builder.Append(value switch
        {
            Html markup => markup.markup,
            IEnumerable<Html> parts => Join(parts).markup,
            IFormattable number => WebUtility.HtmlEncode(number.ToString(format, CultureInfo.InvariantCulture)),
            _ => WebUtility.HtmlEncode(value?.ToString()),
        });

        internal string Build() => builder.ToString();
    }
}
