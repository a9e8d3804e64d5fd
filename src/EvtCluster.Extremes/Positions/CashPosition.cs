namespace EvtCluster.Extremes.Positions;

/// <summary>Paid for in full, so it gains on its price and on the currency that its value is held in.</summary>
internal sealed class CashPosition(PositionLine line, Mark mark) : LinearPosition(line, mark)
{
    /// <summary>An exposure to amounts of profit or loss is a weight, with no money behind it.</summary>
    public override bool IsPaidFor { get; } = mark.Kind is not (ValueKind.Pnl or ValueKind.Losses);

    public override double Gain(MarketMove move) => Profit(move) + (IsPaidFor ? Value * move.Currency : 0);
}
