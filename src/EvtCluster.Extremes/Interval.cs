using System.Text.Json;
using System.Text.Json.Serialization;

namespace EvtCluster.Extremes;

/// <summary>
/// The range in which a figure lies at some confidence, in the figure's unit. In JSON it is [low, high].
/// </summary>
/// <param name="Low">The lower end; null where the data does not bound it.</param>
/// <param name="High">The upper end; null where the data does not bound it.</param>
[JsonConverter(typeof(PairConverter))]
public sealed record Interval(double? Low, double? High)
{
    /// <summary>Whether a value lies between the ends, or on one.</summary>
    public bool Contains(double value) => !(value < Low || value > High);

    /// <summary>From ends of which either may be infinite.</summary>
    internal static Interval Between(double low, double high) => new(Finite.OrNull(low), Finite.OrNull(high));

    /// <summary>From the [low, high] of JSON.</summary>
    internal static Interval? FromPair(double?[]? ends) => ends is [var low, var high] ? new Interval(low, high) : null;

    internal double?[] ToPair() => [Low, High];

    private sealed class PairConverter : JsonConverter<Interval>
    {
        public override Interval Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            FromPair(JsonSerializer.Deserialize<double?[]>(ref reader, options))
                ?? throw new JsonException("An interval is [low, high].");

        public override void Write(Utf8JsonWriter writer, Interval value, JsonSerializerOptions options) =>
            JsonSerializer.Serialize(writer, value.ToPair(), options);
    }
}
