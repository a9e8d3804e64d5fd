using EvtCluster.Reports;
using EvtCluster.Server.Access;
using EvtCluster.Server.Access.SignOn;
using EvtCluster.Server.Hosting;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.OpenIdConnect;

namespace EvtCluster.Server.Pages;

internal static class SignInPage
{
    private const string Path = "/sign-in";
    private const string SignOnPath = "/sign-in/sso";

    /// <summary>The sign-in page, which afterwards returns to the page that was asked for.</summary>
    public static string PathFrom(HttpRequest request) =>
        HttpMethods.IsGet(request.Method) && !request.IsFromScript() && request.Path != "/"
            ? Path + QueryString.Create("then", request.Path + request.QueryString)
            : Path;

    public static void Map(IEndpointRouteBuilder pages)
    {
        pages.MapGet(Path, Show).Open();
        pages.MapGet(SignOnPath, SendToIssuerAsync).Open();

        pages.MapPost(Path, async (HttpContext context, Sessions sessions) =>
        {
            await Sessions.CheckFormAsync(context);
            await sessions.SignInAsync(context, context.Request.Text("key") ?? "");
            return Replies.GoTo(OwnPath(context.Request.Text("then")));
        }).Open();

        pages.MapPost("/sign-out", (HttpContext context, Sessions sessions) =>
            Replies.GoToAfter(sessions.SignOutAsync(context), Path))
            .Guarded(Role.Viewer, Subject.Lists);
    }

    private static IResult Show(HttpContext context, ServiceOptions options, string? then)
    {
        var hasSignOn = options.SignOn?.ClientId is not null;
        var signOn = Html.Of($"""
            <p><a class="button primary" href="{SignOnPath + QueryString.Create("then", OwnPath(then))}" autofocus>Sign
            in with your organisation</a></p>
            """);
        var key = context.Form(Path, Html.Of($"""
            <input type="hidden" name="then" value="{then}">
            <label class="key">API key<input type="password" name="key" autocomplete="current-password"
            required{Html.If(!hasSignOn, Html.Of($" autofocus"))}></label>
            {Forms.Submit("Sign in", "Signing in…")}
            <p class="note">An administrator gives you a key. The first one is <code>EVT_ADMIN_KEY</code>, or else what
            <code>evt serve</code> printed at its first start.</p>
            """));
        var both = Html.Of($"{signOn}<details><summary>Sign in with a key</summary>{key}</details>");
        return context.Show("Sign in", Place.None, hasSignOn ? both : key);
    }

    private static async Task SendToIssuerAsync(HttpContext context, ServiceOptions options, string? then)
    {
        if (options.SignOn is not { ClientId: not null } signOn)
        {
            throw new RequestRefusedException(
                StatusCodes.Status404NotFound, "This service has no single sign-on. Sign in with a key.");
        }

        try
        {
            await context.ChallengeAsync(
                OpenIdConnectDefaults.AuthenticationScheme, new() { RedirectUri = OwnPath(then) });
        }
        catch (InvalidOperationException fault)
        {
            context.RequestServices.GetRequiredService<ILogger<Sessions>>().SignInFailed(fault.Message);
            throw new RequestRefusedException(
                StatusCodes.Status503ServiceUnavailable,
                $"The identity provider at {signOn.Issuer.OriginalString} does not answer. "
                + "Try again shortly, or sign in with a key.");
        }
    }

    /// <summary>The path if it is one of this service's, so that a link cannot send someone elsewhere.</summary>
    private static string OwnPath(string? path) =>
        path is ['/', not '/', ..] && path.All(letter => letter is > ' ' and <= '~' and not '\\') ? path : "/";
}
