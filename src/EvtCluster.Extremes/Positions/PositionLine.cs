using System.Diagnostics.CodeAnalysis;
using System.Text.Json.Serialization;

namespace EvtCluster.Extremes.Positions;

/// <summary>The direction of a position whose size is written without a sign.</summary>
[SuppressMessage("Naming", "CA1720", Justification = "Long and short are the market's words, not the language's.")]
public enum Side
{
    /// <summary>Bought.</summary>
    Long,

    /// <summary>Sold.</summary>
    Short,
}

/// <summary>How a past move of the price is applied to today's.</summary>
public enum Shift
{
    /// <summary>As a return.</summary>
    Relative,

    /// <summary>As a difference, which allows prices of 0 and below.</summary>
    Absolute,
}

/// <summary>One line of a book, as a desk writes it. It gives either an exposure or a quantity.</summary>
public sealed record PositionLine
{
    /// <summary>The series that moves it, or the code of its own currency for a cash balance.</summary>
    public required string Asset { get; init; }

    /// <summary>Tells lines on one asset apart. No two lines of one date share an id.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Id { get; init; }

    /// <summary>Money held, negative if short. For a sensitivity, the gain when the series rises by 1.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? Exposure { get; init; }

    /// <summary>Shares or contracts held, negative if short. They are valued at the last price.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? Quantity { get; init; }

    /// <summary>Units of the asset in one of the quantity; positive, and 1 by default.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? Multiplier { get; init; }

    /// <summary>Short turns a positive size round. Long with a negative size is refused.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public Side? Side { get; init; }

    /// <summary>The day of the snapshot that the line belongs to. Only the snapshot in force is held.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public DateOnly? Date { get; init; }

    /// <summary>The code of the price's currency, such as EUR, or GBX for pence. The base by default.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Currency { get; init; }

    /// <summary>How market moves become losses; cash by default.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public Valuation? Valuation { get; init; }

    /// <summary>Relative by default, and always absolute for a sensitivity.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public Shift? Shift { get; init; }

    /// <summary>A sensitivity's second derivative, for the whole line.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? Gamma { get; init; }

    /// <summary>The series whose moves stand in before the asset's first value.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Proxy { get; init; }

    /// <summary>Labels to group by, such as a desk or a sector.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyDictionary<string, string>? Tags { get; init; }

    /// <summary>What results call the line: its id, else its asset.</summary>
    [JsonIgnore]
    public string Name => Id ?? Asset;

    /// <summary>The row of the file that it came from, for messages. It is no part of the line's identity.</summary>
    internal int? Row { get; init; }

    /// <summary>The exposure, or the quantity times the multiplier.</summary>
    internal double Size => Exposure ?? (Quantity.GetValueOrDefault() * (Multiplier ?? 1));

    /// <summary>The line as a message starts with it.</summary>
    internal string Place =>
        Row is { } row ? $"Row {row} of the positions ({Wording.Quote(Name)})" : $"The position {Wording.Quote(Name)}";

    /// <summary>A line for each asset's exposure.</summary>
    public static IReadOnlyList<PositionLine> Of(IEnumerable<KeyValuePair<string, double>> exposures) =>
        [.. exposures.Select(held => new PositionLine { Asset = held.Key, Exposure = held.Value })];

    /// <summary>Lines are equal if all that they say is, their tags included.</summary>
    public bool Equals(PositionLine? other) =>
        other is not null
        && (Asset, Id, Exposure, Quantity, Multiplier, Side)
            .Equals((other.Asset, other.Id, other.Exposure, other.Quantity, other.Multiplier, other.Side))
        && (Date, Currency, Valuation, Shift, Gamma, Proxy)
            .Equals((other.Date, other.Currency, other.Valuation, other.Shift, other.Gamma, other.Proxy))
        && (Tags?.Count ?? 0) == (other.Tags?.Count ?? 0)
        && (Tags is null || Tags.All(tag => other.Tags!.GetValueOrDefault(tag.Key) == tag.Value));

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Asset, Id, Exposure, Quantity, Date);

    internal InputException Refusal(string problem) => new($"{Place} {problem}");
}
