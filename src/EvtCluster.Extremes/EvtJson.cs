using System.Text.Json;
using System.Text.Json.Serialization;

namespace EvtCluster.Extremes;

/// <summary>
/// The one JSON dialect of options and results: on the command line, over HTTP, between silos and in the store.
/// </summary>
public static class EvtJson
{
    /// <summary>
    /// camelCase names and kebab-case enumerations. NaN and infinity are refused: results carry null for them.
    /// </summary>
    public static JsonSerializerOptions Options { get; } = Configure(new JsonSerializerOptions());

    /// <summary>Sets this dialect on options that another component owns.</summary>
    public static JsonSerializerOptions Configure(JsonSerializerOptions options)
    {
        options.PropertyNamingPolicy = JsonNamingPolicy.CamelCase;
        options.PropertyNameCaseInsensitive = true;
        options.NumberHandling = JsonNumberHandling.Strict;
        options.Converters.Add(new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower, allowIntegerValues: false));
        return options;
    }
}
