using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace EvtCluster.Extremes.Dependence.Fitting;

/// <summary>
/// Floats in groups of 16. The width is fixed, not the processor's, so that sums are taken in one order everywhere.
/// </summary>
internal static class Lanes
{
    public const int Width = 16;

    public static int Groups(int floats) => (floats + Width - 1) / Width;

    public static Vector512<float>[] Allocate(int floats) => new Vector512<float>[Groups(floats)];

    public static Span<float> Scalars(Span<Vector512<float>> groups) =>
        MemoryMarshal.Cast<Vector512<float>, float>(groups);
}
