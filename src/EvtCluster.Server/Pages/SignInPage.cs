using EvtCluster.Reports;
using EvtCluster.Server.Access;

namespace EvtCluster.Server.Pages;

internal static class SignInPage
{
    private const string Path = "/sign-in";

    /// <summary>The sign-in page, which afterwards returns to the page that was asked for.</summary>
    public static string PathFrom(HttpRequest request) =>
        HttpMethods.IsGet(request.Method) && !request.IsFromScript() && request.Path != "/"
            ? Path + QueryString.Create("then", request.Path + request.QueryString)
            : Path;

    public static void Map(IEndpointRouteBuilder pages)
    {
        pages.MapGet(Path, (HttpContext context, string? then) =>
            context.Show("Sign in", Place.None, context.Form(Path, Html.Of($"""
                <input type="hidden" name="then" value="{then}">
                <label class="key">API key<input type="password" name="key" autocomplete="current-password" required autofocus></label>
                {Forms.Submit("Sign in", "Signing in…")}
                <p class="note">An administrator gives you a key. The first one is <code>EVT_ADMIN_KEY</code>, or else what <code>evt serve</code>
                printed at its first start.</p>
                """)))).Open();

        pages.MapPost(Path, async (HttpContext context, Sessions sessions) =>
        {
            await Sessions.CheckFormAsync(context);
            await sessions.SignInAsync(context, context.Request.Text("key") ?? "");
            return Replies.GoTo(context.Request.Text("then") is { } then && IsOwnPath(then) ? then : "/");
        }).Open();

        pages.MapPost("/sign-out", (HttpContext context, Sessions sessions) =>
            Replies.GoToAfter(sessions.SignOutAsync(context), Path))
            .Guarded(Role.Viewer, Subject.Lists);
    }

    private static bool IsOwnPath(string path) =>
        path is ['/', not '/', ..] && path.All(letter => letter is > ' ' and <= '~' and not '\\');
}
