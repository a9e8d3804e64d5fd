using System.Text.Json;
using System.Text.Json.Serialization;
using EvtCluster.Contracts;
using EvtCluster.Extremes;

namespace EvtCluster.Grains.Jobs;

/// <summary>How one cell of a job ended, as it is stored: with a result, or a failure.</summary>
internal sealed record JobCell
{
    public required int Index { get; init; }

    public CellFailure? Failure { get; init; }

    /// <summary>Null for a closed form, which takes no worker's slot.</summary>
    public string? Worker { get; init; }

    public double Seconds { get; init; }

    /// <summary>The result, in a field that its kind of job names.</summary>
    [JsonExtensionData]
    public Dictionary<string, JsonElement> Result { get; init; } = [];

    public static string NameOf(string job, int index) => $"{job}/{index}";

    public static JobCell Of(CellResult result, string? worker) =>
        new() { Index = result.Index, Worker = worker, Seconds = result.Seconds, Result = result.Value.ToField() };
}

/// <summary>A cell's result or a job's verdict, which a coordinator stores without knowing its type.</summary>
/// <param name="Name">Its field in the stored document.</param>
[GenerateSerializer, Immutable, Alias("evt.named-json")]
internal sealed record NamedJson([property: Id(0)] string Name, [property: Id(1)] byte[] Json)
{
    public static NamedJson Of<T>(string name, T value) =>
        new(name, JsonSerializer.SerializeToUtf8Bytes(value, EvtJson.Options));

    public static T? Read<T>(IReadOnlyDictionary<string, JsonElement> fields, string name)
        where T : class => fields.TryGetValue(name, out var json) ? json.Deserialize<T>(EvtJson.Options) : null;

    public Dictionary<string, JsonElement> ToField() => new() { [Name] = JsonElement.Parse(Json) };
}
