namespace EvtCluster.Tables;

/// <summary>What a table's cells hold. It is always stated, never guessed.</summary>
public enum ValueKind
{
    Prices,

    /// <summary>Simple returns as fractions: 0.01 is one percent.</summary>
    Returns,
    LogReturns,

    /// <summary>Profit and loss: a gain is positive.</summary>
    Pnl,

    /// <summary>Used as they are: a loss is positive.</summary>
    Losses,
}
