using System.Security.Cryptography;
using System.Text;
using EvtCluster.Grains;
using EvtCluster.Server.Access.SignOn;
using EvtCluster.Server.Hosting;
using EvtCluster.Storage.Documents;

namespace EvtCluster.Server.Access;

/// <param name="KeyHash">Empty for a person who came by single sign-on.</param>
internal sealed record Session(string KeyHash, DateTimeOffset ExpiresAt, Person? Person = null);

/// <summary>
/// Browsers' sessions. The cookie is a random token that is stored hashed, and a form's anti-forgery token is derived
/// from it. So any frontend can check both, and the store holds nothing from which either could be forged.
/// </summary>
internal sealed class Sessions(DocumentStore store, KeyRing keys, ServiceOptions options, ClusterSettings settings)
{
    public const string TokenField = "anti-forgery";
    private const string Cookie = "__Host-evt";

    private static readonly TimeSpan Lifetime = TimeSpan.FromHours(12);
    private static readonly DocumentKind<Session> Kind = new("session", session => new(Time: session.ExpiresAt));
    private static readonly CookieOptions Secure =
        new() { Secure = true, HttpOnly = true, SameSite = SameSiteMode.Lax, Path = "/" };

    /// <summary>
    /// The token that this browser's forms must carry. Before sign-in, it comes from a cookie that is no session.
    /// </summary>
    public static string FormToken(HttpContext context) =>
        KeyRing.HashOf(
            "form " + (context.Items[Cookie] as string ?? context.Request.Cookies[Cookie] ?? SetCookie(context)));

    public static async Task CheckFormAsync(HttpContext context)
    {
        if (context.Request.Cookies[Cookie] is null)
        {
            throw new RequestRefusedException(
                StatusCodes.Status403Forbidden,
                "The browser did not keep the session cookie. Use an https address; "
                + "Chrome and Firefox also accept http://127.0.0.1.");
        }

        var given = context.Request.HasFormContentType
            ? (await context.Request.ReadFormAsync())[TokenField].ToString()
            : "";
        if (!CryptographicOperations.FixedTimeEquals(
            Encoding.UTF8.GetBytes(given), Encoding.UTF8.GetBytes(FormToken(context))))
        {
            throw new RequestRefusedException(
                StatusCodes.Status403Forbidden,
                "The form is from another session or site. Reload the page and try again.");
        }
    }

    /// <returns>Null without a session, and once it has expired.</returns>
    public async ValueTask<Session?> FindAsync(HttpContext context) =>
        context.Request.Cookies[Cookie] is { } token
        && (await store.FindAsync(Kind, KeyRing.HashOf(token)))?.Value is { } session
        && session.ExpiresAt > settings.Clock.GetUtcNow()
            ? session
            : null;

    public async Task SignInAsync(HttpContext context, string secret)
    {
        var hash = KeyRing.HashOf(secret);
        _ = await keys.FindAsync(hash)
            ?? throw new RequestRefusedException(
                StatusCodes.Status401Unauthorized,
                "That key is unknown or revoked. Check it, or ask an administrator for one.");
        await StartAsync(context, new Session(hash, settings.Clock.GetUtcNow() + Lifetime));
    }

    public Task SignInAsync(HttpContext context, Person person)
    {
        var (signOn, now) = (options.SignOn!, settings.Clock.GetUtcNow());

        // Someone with no role is told so here, not on every page.
        _ = person.As(Role.Viewer, signOn, now);
        return StartAsync(context, new Session("", now.AddHours(signOn.SessionHours), person));
    }

    public Task SignOutAsync(HttpContext context)
    {
        context.Response.Cookies.Delete(Cookie, Secure);
        return store.CommitAsync(new Changes().Remove(Kind, KeyRing.HashOf(context.Request.Cookies[Cookie] ?? "")));
    }

    private async Task StartAsync(HttpContext context, Session session)
    {
        var changes = new Changes().Add(Kind, KeyRing.HashOf(SetCookie(context)), session);
        var oldest = await store.ListAsync(Kind, new() { Limit = 100 });
        foreach (var expired in oldest.Where(old => old.Value.ExpiresAt < settings.Clock.GetUtcNow()))
        {
            changes.Remove(Kind, expired.Name);
        }

        await store.CommitAsync(changes);
    }

    private static string SetCookie(HttpContext context)
    {
        var token = RandomNumberGenerator.GetHexString(64, lowercase: true);
        context.Response.Cookies.Append(Cookie, token, Secure);
        context.Items[Cookie] = token;
        return token;
    }
}
