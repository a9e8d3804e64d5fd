using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using EvtCluster.Extremes.Numerics;

namespace EvtCluster.Extremes.Adversaries.Simulation;

/// <summary>
/// The inner loop: ln M_k = max_j (ln a[j,k] + ln Z_j) for a tile of draws. It runs on fixed-point integers whose low
/// bits may hold j, so that one addition and one maximum give both the value and the atom that won. The only products
/// left out are those of zero mass, between a column and another's own atom.
/// </summary>
internal sealed class AtomRace
{
    private const float Unit = 1 << 24;
    private const int ColumnsAtOnce = 4;

    // Stands for no mass: no shock is large enough to win from here.
    private const float LeastShare = 1e-37f;

    private readonly int shared, dimension, stride;
    private readonly Vector512<int>[] logAtoms, shocks, maxima;

    /// <param name="tracksWinners">Gives up some of the 24 bits after the point, which training can afford.</param>
    public AtomRace(AtomTable layout, bool tracksWinners)
    {
        (shared, dimension, stride) = (layout.Shared, layout.Dimension, layout.Columns[0].Length);
        WinnerMask = tracksWinners ? (int)BitOperations.RoundUpToPowerOf2((uint)stride) - 1 : 0;
        var columns = (dimension + ColumnsAtOnce - 1) / ColumnsAtOnce * ColumnsAtOnce;
        logAtoms = new Vector512<int>[columns * stride / VectorLanes.Width];
        shocks = new Vector512<int>[shared * Tile.Vectors];
        maxima = new Vector512<int>[columns * Tile.Vectors];
    }

    public int WinnerMask { get; }

    /// <summary>A tile for each column in turn. Under <see cref="WinnerMask"/> is the winning atom's place.</summary>
    public Vector512<int>[] Results => maxima;

    /// <summary>ln M from a result: standard Gumbel variates.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<float> LogMaxima(Vector512<int> result) => Vector512.ConvertToSingle(result) * (1 / Unit);

    /// <summary>Sets one column's atoms, scaled to sum to 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SetColumn(int column, double[] atoms, double sum)
    {
        var masses = atoms.Vectors();
        var logs = logAtoms.AsSpan(column * stride / VectorLanes.Width, stride / VectorLanes.Width);
        for (var i = 0; i < logs.Length; i++)
        {
            var shares = Vector512.Narrow(masses[2 * i] * (1 / sum), masses[(2 * i) + 1] * (1 / sum));
            logs[i] = Fixed(VectorMath.Log(Vector512.MaxNative(shares, Vector512.Create(LeastShare))), place: 0);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(ShockDraws draws)
    {
        var drawn = draws.Shocks;
        for (var i = 0; i < shocks.Length; i++)
        {
            shocks[i] = Fixed(drawn[i], i / Tile.Vectors);
        }

        var logs = logAtoms.Scalars();
        for (var column = 0; column < dimension; column += ColumnsAtOnce)
        {
            var some = logs.Slice(column * stride, ColumnsAtOnce * stride);
            var results = maxima.AsSpan(column * Tile.Vectors, ColumnsAtOnce * Tile.Vectors);
            if (Vector512.IsHardwareAccelerated)
            {
                RunWide(some, results);
            }
            else
            {
                RunNarrow(some, results, half: 0);
                RunNarrow(some, results, half: 1);
            }
        }

        var own = drawn.AsSpan(shocks.Length);
        for (var i = 0; i < own.Length; i++)
        {
            var log = Vector512.Create(logs[(i / Tile.Vectors * stride) + shared]);
            maxima[i] = Vector512.Max(maxima[i], Fixed(own[i], shared) + log);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector512<int> Fixed(Vector512<float> log, int place) =>
        (Vector512.ConvertToInt32Native(log * Unit) & Vector512.Create(~WinnerMask))
        | Vector512.Create(place & WinnerMask);

    // Eight running maxima stay in registers: sixteen operations for every six loads.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RunWide(ReadOnlySpan<int> logs, Span<Vector512<int>> result)
    {
        var least = Vector512.Create(int.MinValue);
        var (a0, a1, b0, b1, c0, c1, d0, d1) = (least, least, least, least, least, least, least, least);
        ref var shock = ref MemoryMarshal.GetArrayDataReference(shocks);
        ref var log = ref MemoryMarshal.GetReference(logs);
        nint second = stride, third = 2 * second, fourth = 3 * second;
        for (var left = shared; left > 0; left--)
        {
            var (low, high) = (shock, Unsafe.Add(ref shock, 1));
            var (a, b) = (Vector512.Create(log), Vector512.Create(Unsafe.Add(ref log, second)));
            (a0, a1) = (Vector512.Max(a0, low + a), Vector512.Max(a1, high + a));
            (b0, b1) = (Vector512.Max(b0, low + b), Vector512.Max(b1, high + b));
            var (c, d) = (Vector512.Create(Unsafe.Add(ref log, third)), Vector512.Create(Unsafe.Add(ref log, fourth)));
            (c0, c1) = (Vector512.Max(c0, low + c), Vector512.Max(c1, high + c));
            (d0, d1) = (Vector512.Max(d0, low + d), Vector512.Max(d1, high + d));
            shock = ref Unsafe.Add(ref shock, Tile.Vectors);
            log = ref Unsafe.Add(ref log, 1);
        }

        (result[0], result[1], result[2], result[3]) = (a0, a1, b0, b1);
        (result[4], result[5], result[6], result[7]) = (c0, c1, d0, d1);
    }

    // Without AVX-512 the registers hold half as much, so each half of the tile has a pass of its own.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RunNarrow(ReadOnlySpan<int> logs, Span<Vector512<int>> result, int half)
    {
        var least = Vector256.Create(int.MinValue);
        var (a0, a1, b0, b1, c0, c1, d0, d1) = (least, least, least, least, least, least, least, least);
        ref var shock = ref Unsafe.As<Vector512<int>, Vector256<int>>(ref shocks[half]);
        ref var log = ref MemoryMarshal.GetReference(logs);
        nint second = stride, third = 2 * second, fourth = 3 * second;
        for (var left = shared; left > 0; left--)
        {
            var (low, high) = (shock, Unsafe.Add(ref shock, 1));
            var (a, b) = (Vector256.Create(log), Vector256.Create(Unsafe.Add(ref log, second)));
            (a0, a1) = (Vector256.Max(a0, low + a), Vector256.Max(a1, high + a));
            (b0, b1) = (Vector256.Max(b0, low + b), Vector256.Max(b1, high + b));
            var (c, d) = (Vector256.Create(Unsafe.Add(ref log, third)), Vector256.Create(Unsafe.Add(ref log, fourth)));
            (c0, c1) = (Vector256.Max(c0, low + c), Vector256.Max(c1, high + c));
            (d0, d1) = (Vector256.Max(d0, low + d), Vector256.Max(d1, high + d));
            shock = ref Unsafe.Add(ref shock, 2 * Tile.Vectors);
            log = ref Unsafe.Add(ref log, 1);
        }

        (result[half], result[2 + half]) = (Vector512.Create(a0, a1), Vector512.Create(b0, b1));
        (result[4 + half], result[6 + half]) = (Vector512.Create(c0, c1), Vector512.Create(d0, d1));
    }
}
