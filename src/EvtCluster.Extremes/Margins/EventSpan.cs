using System.Globalization;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace EvtCluster.Extremes.Margins;

/// <summary>
/// The time in which a list of events was gathered, quiet years included. In JSON it is its text, such as
/// "1900-01-01,2020-12-31" or "120".
/// </summary>
[JsonConverter(typeof(TextConverter))]
public sealed record EventSpan
{
    private EventSpan()
    {
    }

    internal (DateOnly From, DateOnly To)? Dates { get; private init; }

    internal double? Blocks { get; private init; }

    /// <summary>From one day to another, both included.</summary>
    /// <exception cref="InputException">It ends before it starts.</exception>
    public static EventSpan Between(DateOnly from, DateOnly to) =>
        from <= to ? new EventSpan { Dates = (from, to) } : throw Unreadable($"{from:O},{to:O}");

    /// <summary>So many calendar blocks, such as years. The events then need no dates.</summary>
    /// <exception cref="InputException">The number is not positive.</exception>
    public static EventSpan OfBlocks(double blocks) => blocks is > 0 and < 1e12
        ? new EventSpan { Blocks = blocks }
        : throw Unreadable(blocks.ToString(CultureInfo.InvariantCulture));

    /// <summary>Reads a first and a last day or year, separated by a comma, or a number of blocks.</summary>
    /// <exception cref="InputException">The text is none of these.</exception>
    public static EventSpan Parse(string text) => text.Split(',', StringSplitOptions.TrimEntries) switch
    {
        [var first, var last] when Day(first, "-01-01") is { } from && Day(last, "-12-31") is { } to =>
            Between(from, to),
        [var only] when double.TryParse(only, NumberStyles.Float, CultureInfo.InvariantCulture, out var blocks) =>
            OfBlocks(blocks),
        _ => throw Unreadable(text),
    };

    /// <summary>The text that <see cref="Parse"/> reads.</summary>
    public override string ToString() =>
        Dates is var (from, to) ? $"{from:O},{to:O}" : Blocks!.Value.ToString(CultureInfo.InvariantCulture);

    private static DateOnly? Day(string text, string restOfYear)
    {
        var whole = text.Length == 4 ? text + restOfYear : text;
        return DateOnly.TryParseExact(whole, "O", CultureInfo.InvariantCulture, default, out var day) ? day : null;
    }

    private static InputException Unreadable(string text) => new(
        $"`span` has '{text}'. Give the record's first and last year or day, such as 1900,2020 or "
        + "1900-07-01,2020-06-30, or its number of blocks, such as 120.");

    private sealed class TextConverter : JsonConverter<EventSpan>
    {
        public override EventSpan Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            reader.TokenType == JsonTokenType.Number ? OfBlocks(reader.GetDouble()) : Parse(reader.GetString()!);

        public override void Write(Utf8JsonWriter writer, EventSpan value, JsonSerializerOptions options) =>
            writer.WriteStringValue(value.ToString());
    }
}
