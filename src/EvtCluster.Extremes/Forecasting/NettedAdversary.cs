namespace EvtCluster.Extremes.Forecasting;

/// <summary>The adversary who keeps each position's own law, and changes only how their losses come together.</summary>
internal static class NettedAdversary
{
    /// <summary>
    /// The greatest ES of the netted loss when the positions' losses move by δ on average, in the ℓ1 norm. Their means
    /// cannot change, so at most half of what moves goes upwards; and no ES passes the sum of the positions' own.
    /// </summary>
    /// <param name="undiversified">That sum; +∞ if one of them is.</param>
    public static double WorstShortfall(double shortfall, double undiversified, double delta, Level level) =>
        Math.Max(shortfall, Math.Min(shortfall + (delta / (2 * level.Tail)), undiversified));
}
