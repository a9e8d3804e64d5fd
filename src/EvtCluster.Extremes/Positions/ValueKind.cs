namespace EvtCluster.Extremes;

/// <summary>What a series' values are. It is always stated, never guessed.</summary>
public enum ValueKind
{
    /// <summary>Prices, or the levels of rates and spreads.</summary>
    Prices,

    /// <summary>Simple returns as fractions: 0.01 is one percent.</summary>
    Returns,

    /// <summary>The logarithm of one plus the simple return.</summary>
    LogReturns,

    /// <summary>Profit and loss: a gain is positive.</summary>
    Pnl,

    /// <summary>Used as they are: a loss is positive.</summary>
    Losses,
}
