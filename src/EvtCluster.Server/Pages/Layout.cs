using EvtCluster.Extremes;
using EvtCluster.Reports;
using EvtCluster.Server.Access;

namespace EvtCluster.Server.Pages;

/// <summary>Which entry of the menu a page is under.</summary>
internal enum Place
{
    None,
    Portfolios,
    Alerts,
    Data,
    Jobs,
    Schedules,
    Cluster,
    Keys,
    Webhooks,
    Changes,
}

internal static class Layout
{
    private static readonly (Place Place, string Path, Role Role)[] Menu =
    [
        (Place.Portfolios, "/", Role.Viewer),
        (Place.Alerts, "/alerts", Role.Viewer),
        (Place.Data, "/data", Role.Viewer),
        (Place.Jobs, "/jobs", Role.Viewer),
        (Place.Schedules, "/schedules", Role.Viewer),
        (Place.Cluster, "/cluster", Role.Admin),
        (Place.Keys, "/keys", Role.Admin),
        (Place.Webhooks, "/webhooks", Role.Admin),
        (Place.Changes, "/changes", Role.Admin),
    ];

    public static IResult Show(
        this HttpContext context, string title, Place place, Html body, Html actions = default) =>
        Replies.Markup(Of(context, title, place, body, actions));

    public static bool MayChange(this HttpContext context) => context.Caller().Role >= Role.Analyst;

    public static Html Of(
        HttpContext context, string title, Place place, Html body, Html actions = default) => Html.Of($"""
        <!DOCTYPE html>
        <html lang="en">
        <head>
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <title>{title} · EvtCluster</title>
        <link rel="icon" href="/assets/icon.svg">
        <link rel="stylesheet" href="/assets/desk.css">
        <script src="/assets/desk.js" defer></script>
        </head>
        <body>
        <a class="skip" href="#main">Skip to the content</a>
        <header><a class="brand" href="/">EvtCluster</a>{Bar(context, place)}</header>
        <p id="offline" role="status" hidden>The service does not answer, so these figures may be old. Trying again.</p>
        <main id="main" tabindex="-1"><div class="heading"><h1>{title}</h1><div class="actions">{actions}</div></div>
        {body}
        </main>
        </body>
        </html>
        """);

    public static Html Link(string path, string text, bool current) =>
        Html.Of($"""<a href="{path}" aria-current="{(current ? "page" : "false")}">{text}</a>""");

    private static Html Bar(HttpContext context, Place place)
    {
        if (context.Features.Get<ApiKey>() is not { } key)
        {
            return Html.Empty;
        }

        var links = Menu.Where(entry => entry.Role <= key.Role)
            .Select(entry => Link(entry.Path, $"{entry.Place}", entry.Place == place));
        return Html.Of($"""
            <nav aria-label="Main">{links}</nav>
            <span class="who">{key.Name} · {OptionText.Name(key.Role)}</span>{context.Button("/sign-out", "Sign out")}
            """);
    }
}
