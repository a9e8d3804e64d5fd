namespace EvtCluster.Reports;

/// <summary>The frame and style that reports and the service's pages share.</summary>
public static class Page
{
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
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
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

    /// <summary>Two across where there is room, else one below the other.</summary>
    public static Html Grid(params IEnumerable<Html> cells) =>
        Html.Of(
            $"""<div class="grid">{cells.Where(cell => !cell.IsEmpty).Select(cell => Html.Of($"<div>{cell}</div>"))}</div>""");

    public static Html Paragraph(string text) => Html.Of($"<p>{text}</p>");

    public static Html Note(string text) => Html.Of($"""<p class="note">{text}</p>""");
}
