using EvtCluster.Extremes;
using EvtCluster.Extremes.Margins;

namespace EvtCluster.Contracts;

/// <summary>The time that a loss is taken over. Figures of different horizons cannot be compared.</summary>
[GenerateSerializer, Immutable, Alias("evt.horizon")]
public sealed record Horizon
{
    /// <summary>Which periods the loss is that of.</summary>
    [Id(0)]
    public required HorizonKind Kind { get; init; }

    /// <summary>The block whose worst period it is; null for a single period.</summary>
    [Id(1)]
    public BlockSize? Block { get; init; }

    /// <summary>What one period is: a day, a week and so on.</summary>
    [Id(2)]
    public RowPeriod Period { get; init; }

    /// <summary>Whether the block is the one after the data's last, at the present volatility, or any block.</summary>
    [Id(3)]
    public bool IsNextBlock { get; init; }
}

/// <summary>Which periods a loss is that of.</summary>
public enum HorizonKind
{
    /// <summary>Any one period, over calm and stormy times alike.</summary>
    AnyPeriod,

    /// <summary>The period after the data's last, at the present volatility.</summary>
    NextPeriod,

    /// <summary>The worst period of a block.</summary>
    WorstOfBlock,
}
