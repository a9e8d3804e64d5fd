using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace EvtCluster.Extremes.Adversaries.Simulation;

/// <summary>
/// Draws are simulated a tile at a time, one draw in each lane of two 16-lane vectors. The width is fixed, not the
/// processor's own, so that every worker does the same arithmetic in the same order and gets the same digits.
/// </summary>
internal static class Lanes
{
    public const int PerVector = 16;
    public const int VectorsPerTile = 2;
    public const int PerTile = PerVector * VectorsPerTile;

    public static Span<T> Scalars<T>(this Vector512<T>[] vectors)
        where T : struct => MemoryMarshal.Cast<Vector512<T>, T>(vectors.AsSpan());

    /// <summary>(e^(shape·x) - 1) / shape, by its series where the difference would cancel.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<float> ScaledExpm1(float shape, Vector512<float> x)
    {
        var y = x * shape;
        var series = Horner(y, Horner(y, Horner(y, Vector512.Create(1f / 720), 1f / 120), 1f / 24), 1f / 6);
        series = x * Horner(y, Horner(y, series, 1f / 2), 1);
        var small = Vector512.LessThan(Vector512.Abs(y), Vector512.Create(0.25f));
        return Vector512.ConditionalSelect(small, series, (Vector512.Exp(y) - Vector512<float>.One) / shape);
    }

    /// <summary>The standard Gumbel variate that is exceeded with probability <paramref name="tail"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<float> Gumbel(Vector512<float> tail)
    {
        // 1 - tail is rounded; what it lost is known exactly, and restores the digits of a small tail.
        var below = Vector512<float>.One - tail;
        var lost = tail - (Vector512<float>.One - below);
        return -Vector512.Log(lost - Vector512.Log(below));
    }

    public static double Total(Vector512<float> vector)
    {
        var total = 0.0;
        for (var lane = 0; lane < PerVector; lane++)
        {
            total += vector[lane];
        }

        return total;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<float> Horner(Vector512<float> x, Vector512<float> higher, float coefficient) =>
        (x * higher) + Vector512.Create(coefficient);
}
