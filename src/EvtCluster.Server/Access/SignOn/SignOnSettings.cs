using System.Text.Json;
using System.Text.Json.Serialization;
using EvtCluster.Extremes;
using EvtCluster.Grains;

namespace EvtCluster.Server.Access.SignOn;

/// <summary>Which OpenID Connect issuer is trusted, and what its claims allow.</summary>
internal sealed record SignOnSettings
{
    private static readonly JsonSerializerOptions Strict = new(EvtJson.Options)
    {
        UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow,
        AllowDuplicateProperties = false,
        RespectNullableAnnotations = true,
    };

    /// <summary>The version of this file's format.</summary>
    public int Format { get; init; } = 1;

    public required Uri Issuer { get; init; }

    /// <summary>The <c>aud</c> of access tokens for the API. Null takes no tokens.</summary>
    public string? Audience { get; init; }

    /// <summary>The pages' name at the issuer. Null leaves the pages to keys.</summary>
    public string? ClientId { get; init; }

    /// <summary>It comes from the environment, so that the file holds no secret.</summary>
    [JsonIgnore]
    public string? ClientSecret { get; init; }

    /// <summary>Asked for beside openid and profile.</summary>
    public string[] Scopes { get; init; } = [];

    /// <summary>The claim that names a person. A token without it is named by its <c>sub</c>.</summary>
    public string NameClaim { get; init; } = "preferred_username";

    public double SessionHours { get; init; } = 12;

    public required Grant[] Grants { get; init; }

    /// <param name="source">The file's name, for messages.</param>
    public static SignOnSettings Read(Stream file, string source)
    {
        try
        {
            var settings = JsonSerializer.Deserialize<SignOnSettings>(file, Strict)
                ?? throw new JsonException("It is null.");
            return settings.Fault() is { } fault ? throw new InputException($"{source}: {fault}") : settings;
        }
        catch (JsonException fault)
        {
            var cause = fault.Message.Split(" Path: ")[0]
                .Replace(typeof(SignOnSettings).Namespace + ".", "", StringComparison.Ordinal);
            throw new InputException(
                $"{source} cannot be used at {fault.Path ?? "$"}: {cause} The manual's page on access has an example.");
        }
    }

    private string? Fault() => this switch
    {
        { Format: not 1 } => $"The format is {Format}, and this evt reads format 1. Upgrade evt.",
        { Issuer: not { IsAbsoluteUri: true } or not ({ Scheme: "https" } or { Scheme: "http", IsLoopback: true }) } =>
            $"The issuer '{Issuer}' is not an https address. Give the one that its tokens have as iss.",
        { Audience: null, ClientId: null } or { Audience: "" } or { ClientId: "" } =>
            "Nobody could sign in. Give an audience for the API, a clientId for the pages, or both.",
        { SessionHours: not (> 0 and <= 168) } => "sessionHours is out of range. Give more than 0, and at most 168.",
        { Grants: [] } => "No claim is given a role. Add one to grants.",
        _ => Grants.Select(FaultOf).FirstOrDefault(fault => fault is not null),
    };

    private static string? FaultOf(Grant? grant) => grant switch
    {
        null or { Claim: "" } or { Value: "" } => "A grant is empty. Give each a claim, a value and a role.",
        { Portfolios: [] } or { Portfolios: not null, Role: Role.Admin } =>
            $"The grant to '{grant.Value}' cannot be limited like that. "
            + "Give a viewer or an analyst at least one portfolio, or leave portfolios out for all.",
        _ when grant.Portfolios?.All(Names.IsValid) == false =>
            $"The grant to '{grant.Value}' lists something that cannot name a portfolio. Correct it.",
        _ => null,
    };
}

/// <summary>Whoever has this value of this claim holds this role.</summary>
internal sealed record Grant
{
    public required string Claim { get; init; }

    public required string Value { get; init; }

    public required Role Role { get; init; }

    /// <summary>The only portfolios that the role is held on; null is all.</summary>
    public string[]? Portfolios { get; init; }
}
