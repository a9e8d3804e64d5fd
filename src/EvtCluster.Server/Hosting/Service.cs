using EvtCluster.Extremes;
using EvtCluster.Grains;
using EvtCluster.Server.Access;
using EvtCluster.Server.Access.SignOn;
using EvtCluster.Server.Api;
using EvtCluster.Server.Api.Description;
using EvtCluster.Server.Areas;
using EvtCluster.Server.Pages;
using EvtCluster.Server.Telemetry;
using EvtCluster.Storage;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.Extensions.Configuration;
using Orleans.Dashboard;

namespace EvtCluster.Server.Hosting;

/// <summary>A silo with its web server. A worker serves only probes and metrics.</summary>
internal sealed class Service(WebApplication app, string? newAdminKey) : IAsyncDisposable
{
    public IServiceProvider Services => app.Services;

    public IReadOnlyList<string> Urls => [.. app.Urls];

    /// <summary>The first administrator's key, if this start made it. It cannot be read again.</summary>
    public string? NewAdminKey => newAdminKey;

    /// <summary>Cancelled when the host stops itself, as after being voted out of the cluster.</summary>
    public CancellationToken Stopping => app.Lifetime.ApplicationStopping;

    /// <param name="extend">Adds services, such as a telemetry exporter.</param>
    public static async Task<Service> StartAsync(
        ServiceOptions options, Database database, Action<IServiceCollection>? extend, CancellationToken cancellation)
    {
        var app = Build(options, database, extend);
        var isFrontend = options.Cluster.Role != SiloRole.Worker;
        if (options.PublicAddress is { } address)
        {
            app.Use(address.ServeAsync);
        }

        app.UseMiddleware<Problems>();
        app.UseRouting();
        if (options.SignOn is not null)
        {
            app.UseAuthentication();
        }

        app.UseMiddleware<KeyGuard>();
        app.MapProbes();
        app.MapMetrics();
        if (isFrontend)
        {
            app.MapApi();
            app.MapPages();
        }

        try
        {
            await app.StartAsync(cancellation);
            // Only after a successful start, or a key could be made and never shown.
            var keys = app.Services.GetRequiredService<KeyRing>();
            return new Service(app, isFrontend ? await keys.EnsureAdministratorAsync(options.AdminKey) : null);
        }
        catch
        {
            await new Service(app, null).DisposeAsync();
            throw;
        }
    }

    public async ValueTask DisposeAsync()
    {
        await app.StopAsync();
        await app.DisposeAsync();
    }

    private static WebApplication Build(ServiceOptions options, Database database, Action<IServiceCollection>? extend)
    {
        var builder = WebApplication.CreateEmptyBuilder(
            new() { ApplicationName = typeof(Service).Assembly.GetName().Name });
        // The standard OTEL_* variables, and Kestrel__Certificates__Default__* for an https URL.
        builder.Configuration.AddEnvironmentVariables();
        builder.Logging.AddEvtConsole(LogLevel.Error, ownLevel: LogLevel.Information);
        builder.WebHost.UseKestrel((host, kestrel) =>
        {
            kestrel.Configure(host.Configuration.GetSection("Kestrel"));
            kestrel.AddServerHeader = false;
            kestrel.Limits.MaxRequestBodySize = ServiceLimits.JsonBytes;
        });
        builder.WebHost.UseUrls([.. options.Urls.Select(WebAddress.Checked)]);
        builder.UseOrleans(silo => silo
            .UseEvtCluster(options.Cluster, database, options.Network)
            // Sampled each second, the dashboard is most of what an idle frontend costs.
            .AddDashboard(dashboard => dashboard.CounterUpdateIntervalMs = 5000));
        builder.Services
            .AddSingleton<IHostLifetime, CallersLifetime>()
            .AddSingleton(options)
            .AddSingleton(options.Limits)
            .AddRouting()
            .Configure<FormOptions>(forms => forms.MultipartBodyLengthLimit = options.Limits.UploadMegabytes << 20)
            .ConfigureHttpJsonOptions(json => EvtJson.Configure(json.SerializerOptions))
            .Configure<RouteHandlerOptions>(routes => routes.ThrowOnBadRequest = true)
            .AddApiDescription()
            .AddEvtTelemetry(options.Cluster, builder.Configuration);
        if (options.SignOn is { } signOn)
        {
            builder.Services.AddSignOn(signOn);
        }

        foreach (var area in IServiceArea.All)
        {
            area.AddServices(builder.Services);
        }

        extend?.Invoke(builder.Services);
        return builder.Build();
    }
}
