using System.Security.Cryptography;
using System.Text;
using EvtCluster.Grains;
using EvtCluster.Storage.Documents;

namespace EvtCluster.Server.Access;

internal sealed record Session(string KeyHash, DateTimeOffset ExpiresAt);

/// <summary>
/// Browsers' sessions. The cookie is a random token that is stored hashed, and a form's anti-forgery token is derived
/// from it. So any frontend can check both, and the store holds nothing from which either could be forged.
/// </summary>
internal sealed class Sessions(DocumentStore store, KeyRing keys, ClusterSettings settings)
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

    /// <returns>Null without a session, once it has expired, and once its key is revoked.</returns>
    public async ValueTask<ApiKey?> KeyOfAsync(HttpContext context) =>
        context.Request.Cookies[Cookie] is { } token
        && (await store.FindAsync(Kind, KeyRing.HashOf(token)))?.Value is { } session
        && session.ExpiresAt > settings.Clock.GetUtcNow()
            ? await keys.FindAsync(session.KeyHash)
            : null;

    public async Task SignInAsync(HttpContext context, string secret)
    {
        var hash = KeyRing.HashOf(secret);
        _ = await keys.FindAsync(hash)
            ?? throw new RequestRefusedException(
                StatusCodes.Status401Unauthorized,
                "That key is unknown or revoked. Check it, or ask an administrator for one.");
        var now = settings.Clock.GetUtcNow();
        var changes = new Changes().Add(Kind, KeyRing.HashOf(SetCookie(context)), new Session(hash, now + Lifetime));
        foreach (var expired in (await store.ListAsync(Kind, new() { Limit = 100 }))
            .Where(old => old.Value.ExpiresAt < now))
        {
            changes.Remove(Kind, expired.Name);
        }

        await store.CommitAsync(changes);
    }

    public Task SignOutAsync(HttpContext context)
    {
        context.Response.Cookies.Delete(Cookie, Secure);
        return store.CommitAsync(new Changes().Remove(Kind, KeyRing.HashOf(context.Request.Cookies[Cookie] ?? "")));
    }

    private static string SetCookie(HttpContext context)
    {
        var token = RandomNumberGenerator.GetHexString(64, lowercase: true);
        context.Response.Cookies.Append(Cookie, token, Secure);
        context.Items[Cookie] = token;
        return token;
    }
}
