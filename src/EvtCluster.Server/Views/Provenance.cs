using System.Text.Json;
using System.Text.Json.Nodes;
using EvtCluster.Contracts;
using EvtCluster.Extremes;
using EvtCluster.Extremes.Forecasting;
using EvtCluster.Extremes.Margins;
using EvtCluster.Grains.Jobs;
using EvtCluster.Grains.Portfolios;
using EvtCluster.Server.Pages;

namespace EvtCluster.Server.Views;

/// <summary>What figures were computed from, as lines to print beneath them.</summary>
internal static class Provenance
{
    public static (string Name, string Value)[] Of(SnapshotStamp stamp) =>
    [
        .. stamp.Sources.SelectMany(Of),
        ("Fit", $"{stamp.Id}, made {Parts.When(stamp.FittedAt)}"),
        ("Program", $"EvtCluster {stamp.Version}"),
    ];

    /// <summary>The stamp, and every option that shaped the fit's figures.</summary>
    public static IEnumerable<(string Name, string Value)> Of(
        Snapshot snapshot, ForecastOptions? forecast, RiskOptions tail)
    {
        var joint = snapshot.Joint is { } fit ? fit.Options with { Block = fit.Block } : snapshot.Definition.Joint;
        (string Name, string Value)[] options =
        [
            ("Rolls up", string.Join(", ", snapshot.Stamp.Members)),
            ("Book options", snapshot.Parts.Length > 0 ? "" : Options(snapshot.Definition.BookOptions())),
            ("Forecast options", Options(forecast)),
            ("Tail options", Options(tail)),
            ("Joint model options", Options(joint)),
        ];
        return [.. Of(snapshot.Stamp), .. options.Where(line => line.Value.Length > 0)];
    }

    public static (string Name, string Value) Of(Job job) =>
        ($"The {job.Kind.Descriptor().Noun} {job.Id}", Options(job.Resolved ?? (object?)job.Grid ?? job.Options));

    /// <summary>The options that are set, named as in JSON.</summary>
    public static string Options(object? options) => Words(JsonSerializer.SerializeToNode(options, EvtJson.Options));

    private static (string, string)[] Of(DataSource source) =>
    [
        (
            "Data",
            $"{source.Data.Source}: {source.Data.Rows} rows of {source.Data.Values}; "
                + $"version {source.Data.Number} of the dataset {source.Dataset}"),
        ("Data hash (SHA-256)", source.Data.Hash),
    ];

    private static string Words(JsonNode? node) => node switch
    {
        JsonObject options => string.Join("; ", options.Where(option => IsSet(option.Value)).Select(Words)),
        JsonArray items => items.Count == 0 ? "none" : string.Join(", ", items.Select(Words)),
        _ => node?.ToString() ?? "",
    };

    private static string Words(KeyValuePair<string, JsonNode?> option) =>
        option.Value is JsonObject inner ? $"{option.Key} ({Words(inner)})" : $"{option.Key} {Words(option.Value)}";

    private static bool IsSet(JsonNode? value) => value?.GetValueKind() is not (null or JsonValueKind.False);
}
