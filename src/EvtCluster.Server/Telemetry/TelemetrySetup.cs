using EvtCluster.Extremes;
using EvtCluster.Grains;
using EvtCluster.Grains.Silos;
using EvtCluster.Server.Access;
using Microsoft.Extensions.Configuration;
using Npgsql;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;

namespace EvtCluster.Server.Telemetry;

/// <summary>
/// Metrics at /metrics always; traces and metrics by OTLP where the standard variables give an endpoint.
/// </summary>
internal static class TelemetrySetup
{
    public static IServiceCollection AddEvtTelemetry(
        this IServiceCollection services, ClusterSettings settings, IConfiguration environment)
    {
        services.AddSingleton<ClusterGauges>()
            .AddHostedService(provider => provider.GetRequiredService<ClusterGauges>());
        services.ConfigureOpenTelemetryTracerProvider(traces => traces
            .AddSource(ClusterMeters.SourceName)
            .AddAspNetCoreInstrumentation(
                options => options.Filter = context =>
                    context.Request.Path.Value is not ("/healthz" or "/readyz" or "/metrics")));
        var telemetry = services.AddOpenTelemetry()
            .ConfigureResource(resource => resource
                .AddService(
                    environment["OTEL_SERVICE_NAME"] ?? "evt",
                    serviceVersion: ProductVersion.Text,
                    serviceInstanceId: settings.SiloName))
            .WithMetrics(metrics => metrics
                .AddMeter(ClusterMeters.SourceName)
                .AddAspNetCoreInstrumentation()
                .AddRuntimeInstrumentation()
                .AddPrometheusExporter(options => options.ScrapeResponseCacheDurationMilliseconds = 0));
        if (new OtlpSignal("METRICS", environment) is { IsWanted: true } measurements)
        {
            telemetry.WithMetrics(metrics => metrics.AddOtlpExporter("metrics", measurements.Configure));
        }

        // With nowhere to send them, spans would only slow each request.
        if (new OtlpSignal("TRACES", environment) is { IsWanted: true } spans)
        {
            // Most queries are made by grains, which join the request's trace only through the calls' own spans.
            services.AddOrleans(silo => silo.AddActivityPropagation());
            telemetry.WithTracing(traces => traces
                .AddSource(PollingFilter.GrainCalls)
                .AddNpgsql()
                .AddProcessor(new PollingFilter())
                .AddOtlpExporter("traces", spans.Configure));
        }

        return services;
    }

    /// <summary>The metrics name portfolios, so they need a key that covers them all.</summary>
    public static void MapMetrics(this WebApplication app)
    {
        var gauges = app.Services.GetRequiredService<ClusterGauges>();
        app.MapPrometheusScrapingEndpoint("/metrics", null, branch => branch.Use(async (context, next) =>
        {
            await gauges.RefreshAsync();
            await next(context);
        }), null).Guarded(Role.Viewer, Subject.Everything);
    }
}
