using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace EvtCluster.Extremes.Numerics;

/// <summary>
/// Numbers in vectors of 16 floats. The width is fixed, not the processor's own, so that every worker does the same
/// arithmetic in the same order and gets the same digits.
/// </summary>
internal static class VectorLanes
{
    public const int Width = 16;

    /// <summary>The number of vectors that hold this many floats.</summary>
    public static int Count(int floats) => (floats + Width - 1) / Width;

    public static Vector512<float>[] Allocate(int floats) => new Vector512<float>[Count(floats)];

    public static Span<T> Scalars<T>(this Vector512<T>[] vectors)
        where T : struct => vectors.AsSpan().Scalars();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<T> Scalars<T>(this Span<Vector512<T>> vectors)
        where T : struct => MemoryMarshal.Cast<Vector512<T>, T>(vectors);

    /// <summary>
    /// Doubles, whose number is a multiple of <see cref="Width"/>, as two vectors for each of floats.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<Vector512<double>> Vectors(this double[] values) =>
        MemoryMarshal.Cast<double, Vector512<double>>(values.AsSpan());

    /// <summary>The sum of the lanes, in double precision.</summary>
    public static double Total(this Vector512<float> vector) =>
        Vector512.Sum(Vector512.WidenLower(vector) + Vector512.WidenUpper(vector));
}
