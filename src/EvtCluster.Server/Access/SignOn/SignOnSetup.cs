using EvtCluster.Server.Api;
using EvtCluster.Server.Pages;
using EvtCluster.Storage.Documents;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.JwtBearer;
using Microsoft.AspNetCore.Authentication.OpenIdConnect;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.AspNetCore.DataProtection.KeyManagement;
using Microsoft.IdentityModel.Protocols.OpenIdConnect;

namespace EvtCluster.Server.Access.SignOn;

/// <summary>Has ASP.NET's own handlers check tokens and sign browsers in.</summary>
internal static class SignOnSetup
{
    public const string CallbackPath = "/sign-in/callback";

    private static readonly TimeSpan ClockSkew = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan IssuerTime = TimeSpan.FromSeconds(10);

    public static void AddSignOn(this IServiceCollection services, SignOnSettings settings)
    {
        // Each request is authenticated by its route's guard, never by a default scheme.
        AppContext.SetSwitch("Microsoft.AspNetCore.Authentication.SuppressAutoDefaultScheme", true);
        var authentication = services.AddAuthentication();
        if (settings.Audience is not null)
        {
            authentication.AddJwtBearer(options => ConfigureTokens(options, settings));
        }

        if (settings.ClientId is not null)
        {
            authentication.AddOpenIdConnect(options => ConfigurePages(options, settings));
        }

        services.AddDataProtection().SetApplicationName("evt");
        services.AddOptions<KeyManagementOptions>()
            .Configure<DocumentStore>((options, store) => options.XmlRepository = new SharedProtectionKeys(store));
    }

    private static void ConfigureTokens(JwtBearerOptions options, SignOnSettings settings)
    {
        options.Authority = settings.Issuer.OriginalString;
        options.RequireHttpsMetadata = !settings.Issuer.IsLoopback;
        options.Audience = settings.Audience;
        options.MapInboundClaims = false;
        options.BackchannelTimeout = IssuerTime;
        options.TokenValidationParameters.ClockSkew = ClockSkew;
    }

    private static void ConfigurePages(OpenIdConnectOptions options, SignOnSettings settings)
    {
        options.Authority = settings.Issuer.OriginalString;
        options.RequireHttpsMetadata = !settings.Issuer.IsLoopback;
        options.ClientId = settings.ClientId;
        options.ClientSecret = settings.ClientSecret;
        options.MapInboundClaims = false;
        options.BackchannelTimeout = IssuerTime;
        options.TokenValidationParameters.ClockSkew = ClockSkew;
        options.CallbackPath = CallbackPath;
        options.RemoteSignOutPath = PathString.Empty;
        options.SignedOutCallbackPath = PathString.Empty;

        // The code comes back in a redirect, not a cross-site POST, so no cookie needs SameSite=None.
        options.ResponseType = OpenIdConnectResponseType.Code;
        options.ResponseMode = OpenIdConnectResponseMode.Query;
        options.CorrelationCookie.SameSite = options.NonceCookie.SameSite = SameSiteMode.Lax;
        foreach (var scope in settings.Scopes)
        {
            options.Scope.Add(scope);
        }

        options.Events.OnTicketReceived = ticket => StartSessionAsync(ticket, settings);
        options.Events.OnRemoteFailure = ExplainAsync;
    }

    private static async Task StartSessionAsync(TicketReceivedContext ticket, SignOnSettings settings)
    {
        ticket.HandleResponse();
        var context = ticket.HttpContext;
        await context.RequestServices.GetRequiredService<Sessions>()
            .SignInAsync(context, Person.Of(ticket.Principal!, settings));
        await Replies.GoTo(ticket.ReturnUri ?? "/").ExecuteAsync(context);
    }

    private static Task ExplainAsync(RemoteFailureContext failure)
    {
        failure.HandleResponse();
        var context = failure.HttpContext;
        context.RequestServices.GetRequiredService<ILogger<Sessions>>().SignInFailed(failure.Failure?.Message);
        return Problems.WriteAsync(
            context,
            StatusCodes.Status401Unauthorized,
            "The identity provider did not confirm this sign-in, or it took too long. Sign in again; "
            + "if that fails too, the service's log has the cause.");
    }
}

internal static partial class SignOnLog
{
    [LoggerMessage(LogLevel.Warning, "A single sign-on failed: {Reason}")]
    public static partial void SignInFailed(this ILogger log, string? reason);
}
