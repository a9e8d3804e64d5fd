namespace EvtCluster.Extremes.Margins.Analysis;

/// <summary>A stream of the seed for each random step, so that asking for one figure never changes another.</summary>
internal static class Streams
{
    public const long Bootstrap = 0x5E01,
        GoodnessOfFit = 0x5E02,
        Threshold = 0x5E03,
        Divergence = 0x5E04,
        Batches = 0x5E05;
}
