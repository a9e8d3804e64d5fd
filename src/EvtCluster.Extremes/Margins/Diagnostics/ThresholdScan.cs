using MathNet.Numerics.Statistics;

namespace EvtCluster.Extremes.Margins.Diagnostics;

/// <summary>An estimate at one threshold, with its standard error.</summary>
internal readonly record struct ScanPoint(double Threshold, int Exceedances, double Value, double StandardError);

/// <summary>
/// How estimates change as the threshold rises. Each settles, or turns straight, where the generalised Pareto law takes
/// hold.
/// </summary>
internal sealed class ThresholdScan
{
    private const int Steps = 50, Fewest = 10;

    private readonly double[] ascending;
    private readonly (double Threshold, int Above)[] grid;

    /// <param name="most">The most exceedances to consider.</param>
    public ThresholdScan(ReadOnlySpan<double> losses, int most)
    {
        ascending = losses.ToArray();
        Array.Sort(ascending);
        most = Math.Min(most, ascending.Length - 1);
        grid = most <= Fewest ? [] :
        [
            .. Enumerable.Range(0, Steps)
                .Select(step =>
                    ascending[^(1 + (int)Math.Round(most * Math.Pow((double)Fewest / most, step / (Steps - 1.0))))])
                .Distinct()
                .Select(threshold =>
                    (Threshold: threshold, Above: ascending.Length - 1 - Array.LastIndexOf(ascending, threshold)))
                .Where(point => point.Above >= Fewest && ascending[^point.Above] < ascending[^1]),
        ];
    }

    /// <summary>The mean excess, which is straight in the threshold with slope ξ/(1 - ξ).</summary>
    public IEnumerable<ScanPoint> MeanExcess() => grid.Select(point =>
    {
        var (mean, deviation) = ascending[^point.Above..].MeanStandardDeviation();
        return new ScanPoint(point.Threshold, point.Above, mean - point.Threshold, deviation / Math.Sqrt(point.Above));
    });

    /// <summary>Hill's estimator of a positive shape, which needs a positive threshold.</summary>
    public IEnumerable<ScanPoint> Hill() => grid.Where(point => point.Threshold > 0).Select(point =>
    {
        var shape = ascending[^point.Above..].Average(loss => Math.Log(loss / point.Threshold));
        return new ScanPoint(point.Threshold, point.Above, shape, shape / Math.Sqrt(point.Above));
    });

    /// <summary>
    /// The shape, and the scale carried back to one reference threshold, wherever the likelihood has a maximum.
    /// </summary>
    public IEnumerable<(ScanPoint Shape, ScanPoint Scale)> Stability(double reference)
    {
        foreach (var (threshold, above) in grid)
        {
            if (GpdFitter.Fit(ascending.AsSpan(^above), threshold) is { Peak: { } peak, StandardErrors: { } errors })
            {
                var rise = threshold - reference;
                yield return (
                    new ScanPoint(threshold, above, peak.Shape, errors.Shape),
                    new ScanPoint(
                        threshold,
                        above,
                        peak.Scale - (peak.Shape * rise),
                        peak.StandardError(new(0, peak.Scale, -rise))));
            }
        }
    }
}
