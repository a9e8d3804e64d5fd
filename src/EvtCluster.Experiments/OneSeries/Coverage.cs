using MathNet.Numerics.Statistics;

namespace EvtCluster.Experiments.OneSeries;

/// <summary>
/// How bounds on a known value fared over simulated samples. A null bound is infinite, and so covers.
/// </summary>
internal sealed class Coverage(double truth)
{
    private readonly List<double> ratios = [];

    public double Percent => 100.0 * ratios.Count(ratio => ratio >= 1) / ratios.Count;

    public double MedianRatio => ratios.Median();

    public void Add(double? bound) => ratios.Add(bound / truth ?? double.MaxValue);
}
