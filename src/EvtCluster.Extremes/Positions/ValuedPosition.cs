namespace EvtCluster.Extremes.Positions;

/// <summary>A line as it was understood: what it is worth, how it moves, and the history behind it.</summary>
public sealed record ValuedPosition
{
    /// <summary>What results call it: its id, else its asset, numbered if that has several lines.</summary>
    public required string Name { get; init; }

    /// <summary>The line, with its side in its sign and its asset spelt as in the data.</summary>
    public required PositionLine Line { get; init; }

    /// <summary>The valuation that was applied.</summary>
    public required Valuation Valuation { get; init; }

    /// <summary>The shift that was applied.</summary>
    public required Shift Shift { get; init; }

    /// <summary>Whether it is cash in its own currency, with a price of 1.</summary>
    public bool IsBalance { get; init; }

    /// <summary>
    /// The price on the day of valuation, in the line's currency; null where the data holds no prices.
    /// </summary>
    public double? Price { get; init; }

    /// <summary>The base currency paid for one unit of the line's on that day.</summary>
    public required double Rate { get; init; }

    /// <summary>
    /// In the base currency: the value, a future's notional, or a sensitivity's gain for a rise of 1.
    /// </summary>
    public required double Value { get; init; }

    /// <summary>The day of the asset's first observed value.</summary>
    public DateOnly? FirstDate { get; init; }

    /// <summary>The day of its last observed value. A carried one does not count.</summary>
    public DateOnly? LastDate { get; init; }

    /// <summary>The rows on which it has no value, which the whole book therefore leaves out.</summary>
    public int Missing { get; init; }

    /// <summary>The rows that were filled with its last price.</summary>
    public int Carried { get; init; }

    /// <summary>The rows on which its proxy stands in.</summary>
    public int Proxied { get; init; }
}
