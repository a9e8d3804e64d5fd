using EvtCluster.Extremes.Margins.Laws;
using static System.FormattableString;

namespace EvtCluster.Extremes.Margins.Analysis;

/// <summary>
/// The part of the upper semideviation E(X - mean)⁺ that comes from the worst outcomes (Arsenault, Wang and Chapman,
/// 2022).
/// </summary>
internal sealed class Semideviations
{
    private readonly double[] descending;
    private readonly FittedPeaks tail;

    public Semideviations(ReadOnlySpan<double> losses, FittedPeaks tail)
    {
        (descending, this.tail) = (losses.ToArray(), tail);
        Array.Sort(descending);
        Array.Reverse(descending);
        Mean = descending.Average();
    }

    public double Mean { get; }

    public double Upper => OfLargest(descending.Length);

    /// <summary>
    /// The paper's "typical" estimator (eq. 14), which uses the threshold's level whatever level is asked for.
    /// </summary>
    public double FromThreshold => OfLargest(tail.Exceedances + 1);

    /// <summary>
    /// The data's own figure over exactly the level's tail, with the loss at its edge counted in part.
    /// </summary>
    public double Empirical(Level level)
    {
        var whole = descending.Length - 1 - SampleLaw.Rank(level.Tail, descending.Length);
        return OfLargest(whole)
            + (Math.Max(0, level.Tail - ((double)whole / descending.Length)) * Math.Max(0, descending[whole] - Mean));
    }

    /// <summary>Theorem 2; null, with a warning, outside its conditions.</summary>
    public double? Extremal(Level level, List<Warning> warnings)
    {
        var (valueAtRisk, shortfall) = (tail.Law.ValueAtRisk(level), tail.Law.ExpectedShortfall(level));
        if (level.Tail >= tail.FittedShare)
        {
            warnings.Add(new Warning("level-below-threshold", Invariant(
                $"The level {level} is not above the threshold's, {1 - tail.FittedShare:G4}. ")
                + "Its VaR is the data's own quantile, "
                + "its ES joins the data to the fitted tail, and it has no extremal semideviation."));
            return null;
        }

        if (valueAtRisk < Mean)
        {
            warnings.Add(new Warning("no-semideviation", Invariant(
                $"At level {level} the VaR, {valueAtRisk:G6}, is below the mean, {Mean:G6}, so there is ")
                + "no extremal semideviation."));
            return null;
        }

        return double.IsFinite(shortfall) ? level.Tail * (shortfall - Mean) : null;
    }

    private double OfLargest(int count)
    {
        var sum = 0.0;
        for (var i = 0; i < Math.Min(count, descending.Length) && descending[i] > Mean; i++)
        {
            sum += descending[i] - Mean;
        }

        return sum / descending.Length;
    }
}
