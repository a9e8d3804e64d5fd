using EvtCluster.Extremes;

namespace EvtCluster.Reports;

/// <summary>The frame and style that reports and the service's pages share.</summary>
public static class Page
{
    private const string Policy = "default-src 'none'; style-src 'unsafe-inline'; img-src data:";

    public static string Style { get; } = new StreamReader(typeof(Page).Assembly.GetManifestResourceStream("page.css")!)
        .ReadToEnd();

    /// <summary>
    /// One self-contained file, which runs no script and loads nothing. The title is also its heading.
    /// </summary>
    public static string Document(string title, Html body) => Html.Of($"""
        <!DOCTYPE html>
        <html lang="en">
        <head>
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <meta http-equiv="Content-Security-Policy" content="{Html.Trusted(Policy)}">
        <link rel="icon" href="data:,">
        <title>{title}</title>
        <style>{Html.Trusted(Style)}</style>
        </head>
        <body class="document"><main><h1>{title}</h1>
        {body}
        </main></body>
        </html>
        """).ToString();

    public static Html Section(string heading, params IEnumerable<Html> content) =>
        Html.Of($"<section><h2>{heading}</h2>{content}</section>");

    /// <summary>Nothing where the content is empty.</summary>
    public static Html SectionIfAny(string heading, params Html[] content) =>
        Html.If(content.Any(part => !part.IsEmpty), Section(heading, content));

    /// <summary>Two across where there is room, else one below the other.</summary>
    public static Html Grid(params IEnumerable<Html> parts)
    {
        var boxes = Html.Join(parts.Where(part => !part.IsEmpty).Select(part => Html.Of($"<div>{part}</div>")));
        return Html.If(!boxes.IsEmpty, Html.Of($"""<div class="grid">{boxes}</div>"""));
    }

    /// <summary>Closed until the reader opens it.</summary>
    public static Html Folded(string summary, params IEnumerable<Html> content) =>
        Html.Of($"<details><summary>{summary}</summary>{content}</details>");

    public static Html Subheading(string text) => Html.Of($"<h3>{text}</h3>");

    public static Html Paragraph(string text) => Html.Of($"<p>{Worded(text)}</p>");

    public static Html Note(string text) => Html.Of($"""<p class="note">{Worded(text)}</p>""");

    /// <summary>A message, with the options that it mentions named as a form labels them.</summary>
    public static Html Worded(string message) => Html.Text(OptionMentions.AsLabels(message));
}
