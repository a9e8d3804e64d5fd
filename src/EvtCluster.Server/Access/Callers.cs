using EvtCluster.Grains;
using EvtCluster.Server.Access.SignOn;
using EvtCluster.Server.Hosting;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.JwtBearer;
using Microsoft.IdentityModel.Tokens;

namespace EvtCluster.Server.Access;

/// <summary>Finds who sent a request: the holder of a key, of an issuer's token, or of a browser's session.</summary>
internal sealed class Callers(KeyRing keys, Sessions sessions, ServiceOptions options, ClusterSettings settings)
{
    private const string Scheme = "Bearer ";

    /// <param name="needed">The role that the route needs.</param>
    /// <returns>Null for a stranger.</returns>
    public async ValueTask<ApiKey?> FindAsync(HttpContext context, Role needed, bool takesSession)
    {
        if (context.Request.Headers.Authorization is [{ } header]
            && header.StartsWith(Scheme, StringComparison.OrdinalIgnoreCase))
        {
            var secret = header[Scheme.Length..].Trim();
            return options.SignOn is { Audience: not null } signOn && IsToken(secret)
                ? RightsOf(await HolderOfTokenAsync(context, signOn), needed)
                : await keys.FindAsync(KeyRing.HashOf(secret));
        }

        return (takesSession ? await sessions.FindAsync(context) : null) switch
        {
            null => null,
            { Person: { } person } => RightsOf(person, needed),
            var session => await keys.FindAsync(session.KeyHash),
        };
    }

    // A JSON Web Token starts with '{"' in base 64, and has three parts.
    private static bool IsToken(string secret) =>
        secret.StartsWith("eyJ", StringComparison.Ordinal) && secret.AsSpan().Count('.') == 2;

    private static async Task<Person> HolderOfTokenAsync(HttpContext context, SignOnSettings signOn)
    {
        var check = await context.AuthenticateAsync(JwtBearerDefaults.AuthenticationScheme);
        if (check.Succeeded)
        {
            return Person.Of(check.Principal, signOn);
        }

        var cause = check.Failure switch
        {
            SecurityTokenExpiredException => "has expired",
            SecurityTokenNotYetValidException => "is not valid yet",
            SecurityTokenInvalidAudienceException => "is for another audience",
            SecurityTokenInvalidIssuerException => "is from another issuer",
            SecurityTokenSignatureKeyNotFoundException =>
                "has a signature by no key of the issuer's, or the issuer's keys cannot be fetched",
            SecurityTokenInvalidSignatureException => "has a wrong signature",
            _ => "cannot be read",
        };
        context.Response.Headers.WWWAuthenticate = "Bearer error=\"invalid_token\"";
        throw new RequestRefusedException(
            StatusCodes.Status401Unauthorized,
            $"The token {cause}. Get a new one from {signOn.Issuer.OriginalString}, for {signOn.Audience}.");
    }

    private ApiKey? RightsOf(Person person, Role needed) =>
        options.SignOn is { } signOn ? person.As(needed, signOn, settings.Clock.GetUtcNow()) : null;
}
