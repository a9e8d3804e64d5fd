namespace EvtCluster.Extremes.Positions;

/// <summary>Nothing was paid, so only the profit is exposed to the currency.</summary>
internal sealed class FuturePosition(PositionLine line, Mark mark) : LinearPosition(line, mark)
{
    public override double Gain(MarketMove move) => Profit(move);
}
