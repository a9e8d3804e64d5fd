using EvtCluster.Extremes;
using Microsoft.Extensions.Configuration;
using OpenTelemetry.Exporter;

namespace EvtCluster.Server.Telemetry;

/// <summary>
/// The standard variables of one signal. An exporter that is added for one signal reads only the general ones.
/// </summary>
/// <param name="signal">TRACES or METRICS.</param>
internal sealed class OtlpSignal(string signal, IConfiguration environment)
{
    public bool IsWanted =>
        environment[$"OTEL_{signal}_EXPORTER"] != "none"
        && !string.IsNullOrEmpty(Own("ENDPOINT") ?? environment["OTEL_EXPORTER_OTLP_ENDPOINT"]);

    public void Configure(OtlpExporterOptions options)
    {
        options.Protocol = Own("PROTOCOL") switch
        {
            null => options.Protocol,
            "grpc" => OtlpExportProtocol.Grpc,
            "http/protobuf" => OtlpExportProtocol.HttpProtobuf,
            _ => throw Refusal("PROTOCOL", "grpc or http/protobuf"),
        };
        options.Headers = Own("HEADERS") ?? options.Headers;
        if (Own("TIMEOUT") is { } timeout)
        {
            options.TimeoutMilliseconds =
                int.TryParse(timeout, out var milliseconds) ? milliseconds : throw Refusal("TIMEOUT", "milliseconds");
        }

        if (Own("ENDPOINT") is { } endpoint)
        {
            options.Endpoint = Uri.TryCreate(endpoint, UriKind.Absolute, out var url) && url.Scheme is "http" or "https"
                ? url
                : throw Refusal("ENDPOINT", "the collector's whole http or https URL");
        }
    }

    private string? Own(string setting) => environment[NameOf(setting)] is { Length: > 0 } value ? value : null;

    private string NameOf(string setting) => $"OTEL_EXPORTER_OTLP_{signal}_{setting}";

    private InputException Refusal(string setting, string wanted) =>
        new($"{NameOf(setting)} has '{Own(setting)}'. Give {wanted}.");
}
