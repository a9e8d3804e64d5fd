namespace EvtCluster.Extremes.Margins.Laws;

/// <summary>
/// Losses that each have probability 1/total. As the body of a law with a fitted tail, they are fewer than the total.
/// </summary>
internal sealed class SampleLaw(double[] ascending, int total) : LossLaw
{
    internal override double Shape => double.NegativeInfinity;

    public static SampleLaw Sort(ReadOnlySpan<double> losses)
    {
        var sorted = losses.ToArray();
        Array.Sort(sorted);
        return sorted.Length > 0 && double.IsFinite(sorted[0]) && double.IsFinite(sorted[^1])
            ? new SampleLaw(sorted, sorted.Length)
            : throw new InputException(
                $"Of {sorted.Length} losses, none is given or one is not finite. Give at least one, all finite.");
    }

    /// <summary>
    /// The index, from 0 and upwards, of the ⌈(1 - tail)·count⌉-th smallest, whichever way the product rounds.
    /// </summary>
    public static int Rank(double tail, int count) => Math.Max(0, count - 1 - (int)(tail * count * (1 + 1e-12)));

    public override double ExpectedShortfall(Level level)
    {
        var valueAtRisk = ValueAtRisk(level);
        return valueAtRisk + (SurvivalIntegral(valueAtRisk, ascending[^1]) / level.Tail);
    }

    internal override double LogSurvival(double x) => Math.Log((double)(total - FirstAbove(x)) / total);

    internal override double LogTailQuantile(double logTail) =>
        ascending[Math.Min(Rank(Math.Exp(logTail), total), ascending.Length - 1)];

    internal override double SurvivalIntegral(double from, double to)
    {
        var end = FirstAbove(to);
        var sum = (total - end) * (to - from);
        for (var i = FirstAbove(from); i < end; i++)
        {
            sum += ascending[i] - from;
        }

        return sum / total;
    }

    internal override double Place(double logTail) => LogTailQuantile(logTail);

    internal override double Excess(double place, ExcessNodes nodes)
    {
        nodes.Clear();
        var logWeight = -Math.Log(total);
        for (var i = FirstAbove(place); i < ascending.Length; i++)
        {
            nodes.Add(logWeight, Math.Log(ascending[i] - place));
        }

        return place;
    }

    private int FirstAbove(double x) => ~ascending.AsSpan().BinarySearch(new JustAbove(x));

    private readonly struct JustAbove(double x) : IComparable<double>
    {
        public int CompareTo(double other) => other <= x ? 1 : -1;
    }
}
