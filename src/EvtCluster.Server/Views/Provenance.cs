using System.Text.Json;
using System.Text.Json.Nodes;
using EvtCluster.Contracts;
using EvtCluster.Extremes;

namespace EvtCluster.Server.Views;

/// <summary>What figures were computed from, as lines to print beneath them.</summary>
internal static class Provenance
{
    public static (string Name, string Value)[] Of(SnapshotStamp stamp) =>
    [
        ("Data", $"{stamp.Data.Source}: {stamp.Data.Rows} rows of {stamp.Data.Values}; "
            + $"version {stamp.Data.Number} of the dataset {stamp.Dataset}"),
        ("Data hash (SHA-256)", stamp.Data.Hash),
        ("Fit", FormattableString.Invariant($"{stamp.Id}, made {stamp.FittedAt.UtcDateTime:yyyy-MM-dd HH:mm} UTC")),
        ("Program", $"EvtCluster {stamp.Version}"),
    ];

    public static (string Name, string Value)[] Of(Job job) =>
        [($"{job.Kind} options", Options((object?)job.Grid ?? job.Options) is { Length: > 0 } text
            ? text
            : "the portfolio's own")];

    /// <summary>The options that are set, named as in JSON.</summary>
    public static string Options(object? options) => Words(JsonSerializer.SerializeToNode(options, EvtJson.Options));

    private static string Words(JsonNode? node) => node switch
    {
        JsonObject options => string.Join("; ", options
            .Where(option => option.Value?.GetValueKind() is not (null or JsonValueKind.False))
            .Select(option => option.Value is JsonObject inner
                ? $"{option.Key} ({Words(inner)})"
                : $"{option.Key} {Words(option.Value)}")),
        JsonArray items => items.Count == 0 ? "none" : string.Join(", ", items.Select(Words)),
        _ => node?.ToString() ?? "",
    };
}
