using System.Collections.Concurrent;
using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.IdentityModel.JsonWebTokens;
using Microsoft.IdentityModel.Tokens;

namespace EvtCluster.Cluster.Tests;

/// <summary>An OpenID Connect issuer on loopback. It signs in whoever <see cref="Visitor"/> says.</summary>
internal sealed class TestIssuer(WebApplication app) : IAsyncDisposable
{
    public const string Audience = "api://evt";
    public const string ClientId = "evt-pages";
    public const string ClientSecret = "secret-of-the-pages";

    private readonly RsaSecurityKey key = NewKey();
    private readonly ConcurrentDictionary<string, (string Nonce, string Challenge)> codes = new();

    public string Url => app.Urls.Single();

    public (string Name, string[] Groups) Visitor { get; set; }

    /// <summary>Every key has the same id, so that only a check of the signature tells them apart.</summary>
    public static RsaSecurityKey NewKey() => new(RSA.Create(2048)) { KeyId = "current" };

    public static async Task<TestIssuer> StartAsync()
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrel().UseUrls("http://127.0.0.1:0");
        builder.Services.AddRouting();
        var app = builder.Build();
        var issuer = new TestIssuer(app);
        app.MapGet("/.well-known/openid-configuration", issuer.Describe);
        app.MapGet("/keys", issuer.PublicKeys);
        app.MapGet("/authorize", issuer.Authorize);
        app.MapPost("/token", issuer.Redeem);
        await app.StartAsync();
        return issuer;
    }

    public string Token(string name, string[] groups, Action<SecurityTokenDescriptor>? change = null)
    {
        var token = new SecurityTokenDescriptor
        {
            Issuer = Url,
            Audience = Audience,
            NotBefore = DateTime.UtcNow.AddHours(-1),
            Expires = DateTime.UtcNow.AddHours(1),
            Claims =
                new Dictionary<string, object> { ["sub"] = "1", ["preferred_username"] = name, ["groups"] = groups },
            SigningCredentials = new(key, SecurityAlgorithms.RsaSha256),
        };
        change?.Invoke(token);
        return new JsonWebTokenHandler().CreateToken(token);
    }

    public ValueTask DisposeAsync() => app.DisposeAsync();

    private Dictionary<string, string> Describe() => new()
    {
        ["issuer"] = Url,
        ["jwks_uri"] = $"{Url}/keys",
        ["authorization_endpoint"] = $"{Url}/authorize",
        ["token_endpoint"] = $"{Url}/token",
    };

    private object PublicKeys()
    {
        var open = key.Rsa.ExportParameters(includePrivateParameters: false);
        var (n, e) = (Base64UrlEncoder.Encode(open.Modulus), Base64UrlEncoder.Encode(open.Exponent));
        return new { keys = new[] { new { kty = "RSA", use = "sig", kid = key.KeyId, n, e } } };
    }

    private IResult Authorize(HttpRequest request)
    {
        var code = Guid.NewGuid().ToString();
        codes[code] = (request.Query["nonce"]!, request.Query["code_challenge"]!);
        return Results.Redirect(QueryHelpers.AddQueryString(
            request.Query["redirect_uri"]!,
            new Dictionary<string, string?> { ["code"] = code, ["state"] = request.Query["state"] }));
    }

    private async Task<IResult> Redeem(HttpRequest request)
    {
        var form = await request.ReadFormAsync();
        var proof = Base64UrlEncoder.Encode(SHA256.HashData(Encoding.ASCII.GetBytes(form["code_verifier"]!)));
        if (!codes.TryRemove(form["code"]!, out var asked)
            || asked.Challenge != proof
            || form["client_secret"] != ClientSecret)
        {
            return Results.BadRequest(new { error = "invalid_grant" });
        }

        var identity = Token(Visitor.Name, Visitor.Groups, token =>
        {
            token.Audience = ClientId;
            token.Claims["nonce"] = asked.Nonce;
        });
        return Results.Json(new { id_token = identity, access_token = "unused", token_type = "Bearer" });
    }
}
