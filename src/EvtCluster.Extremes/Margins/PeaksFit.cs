using EvtCluster.Extremes.Margins.Diagnostics;

namespace EvtCluster.Extremes.Margins;

/// <summary>What a threshold model fitted.</summary>
/// <param name="Distribution">The law of a value above the threshold, which is its location.</param>
/// <param name="Exceedances">The number of values strictly above the threshold.</param>
public sealed record PeaksFit(Gpd Distribution, int Exceedances)
{
    /// <summary>The number of cluster peaks fitted, when declustering.</summary>
    public int? Clusters { get; init; }

    /// <summary>In (0, 1]: the reciprocal of the mean size of a cluster of exceedances.</summary>
    public double? ExtremalIndex { get; init; }

    /// <summary>The thresholds that the automatic rule tested, lowest first.</summary>
    public IReadOnlyList<ThresholdCandidate>? ThresholdCandidates { get; init; }

    /// <summary>The data's own shape, where the law's was drawn towards a usual one.</summary>
    public double? UnshrunkShape { get; init; }
}
