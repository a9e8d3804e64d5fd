using System.Security.Claims;

namespace EvtCluster.Server.Access.SignOn;

/// <summary>Someone whom the issuer vouches for.</summary>
/// <param name="Name">As the record of changes gives it.</param>
/// <param name="Claims">Those that a grant asked for at sign-in. They are looked up afresh for each request.</param>
internal sealed record Person(string Name, HeldClaim[] Claims)
{
    /// <summary>No key's name has a colon, so a person never inherits what a key of the same name made.</summary>
    private const string Prefix = "sso:";

    public static Person Of(ClaimsPrincipal token, SignOnSettings settings)
    {
        var name = token.FindFirstValue(settings.NameClaim) ?? token.FindFirstValue("sub");
        if (string.IsNullOrWhiteSpace(name) || name.Any(char.IsControl))
        {
            throw new RequestRefusedException(
                StatusCodes.Status401Unauthorized,
                $"The token names nobody. Have the issuer send the claim {settings.NameClaim} or sub.");
        }

        var held = settings.Grants.Select(HeldClaim.Of).Where(claim => token.HasClaim(claim.Type, claim.Value));
        return new Person(Prefix + name, [.. held.Distinct()]);
    }

    /// <summary>
    /// The person's rights on a route that needs a role. Only grants of that role and above lend their portfolios, so
    /// someone who edits one book and reads all never edits all.
    /// </summary>
    public ApiKey As(Role needed, SignOnSettings settings, DateTimeOffset now)
    {
        var grants = settings.Grants.Where(grant => Claims.Contains(HeldClaim.Of(grant))).ToArray();
        if (grants.Length == 0)
        {
            throw new RequestRefusedException(
                StatusCodes.Status403Forbidden,
                $"'{Name}' has no claim that is given a role here. Ask an administrator for access.");
        }

        var enough = grants.Where(grant => grant.Role >= needed).ToArray();
        string[]? portfolios = enough.Any(grant => grant.Portfolios is null)
            ? null
            : [.. enough.SelectMany(grant => grant.Portfolios!).Distinct()];
        return new ApiKey(Name, grants.Max(grant => grant.Role), portfolios, now, settings.Issuer.OriginalString, null);
    }
}

internal sealed record HeldClaim(string Type, string Value)
{
    public static HeldClaim Of(Grant grant) => new(grant.Claim, grant.Value);
}
