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

    /// <summary>The inner loop's two operations at one width of register.</summary>
    private interface ILanes<TVector>
    {
        static abstract TVector Create(int value);

        static abstract TVector MaxOfSum(TVector best, TVector shock, TVector log);
    }

    public int WinnerMask { get; }

    /// <summary>A tile for each column in turn. Under <see cref="WinnerMask"/> is the winning atom's place.</summary>
    public Vector512<int>[] Results => maxima;

    /// <summary>ln M from a result: standard Gumbel variates.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<float> LogMaxima(Vector512<int> result) => Vector512.ConvertToSingle(result) * (1 / Unit);

    /// <summary>Sets one column's atoms, scaled to sum to 1.</summary>
    [MethodImpl(VectorLoop.Compiled)]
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

    [MethodImpl(VectorLoop.Compiled)]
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
                RunShared<Vector512<int>, WideLanes>(some, results);
            }
            else
            {
                RunShared<Vector256<int>, NarrowLanes>(some, results);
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

    // Eight running maxima stay in registers: sixteen operations for every six loads. Without AVX-512 the registers
    // hold half as much, so each half of the tile has a pass of its own.
    [MethodImpl(VectorLoop.Compiled)]
    private void RunShared<TVector, TLanes>(ReadOnlySpan<int> logs, Span<Vector512<int>> results)
        where TVector : struct
        where TLanes : struct, ILanes<TVector>
    {
        var perTile = Tile.Draws * sizeof(int) / Unsafe.SizeOf<TVector>();
        var drawn = MemoryMarshal.Cast<Vector512<int>, TVector>(shocks.AsSpan());
        var result = MemoryMarshal.Cast<Vector512<int>, TVector>(results);
        nint second = stride, third = 2 * second, fourth = 3 * second;
        for (var start = 0; start < perTile; start += 2)
        {
            var least = TLanes.Create(int.MinValue);
            var (a0, a1, b0, b1, c0, c1, d0, d1) = (least, least, least, least, least, least, least, least);
            ref var shock = ref drawn[start];
            ref var log = ref MemoryMarshal.GetReference(logs);
            for (var left = shared; left > 0; left--)
            {
                var (low, high) = (shock, Unsafe.Add(ref shock, 1));
                var (a, b) = (TLanes.Create(log), TLanes.Create(Unsafe.Add(ref log, second)));
                (a0, a1) = (TLanes.MaxOfSum(a0, low, a), TLanes.MaxOfSum(a1, high, a));
                (b0, b1) = (TLanes.MaxOfSum(b0, low, b), TLanes.MaxOfSum(b1, high, b));
                var (c, d) = (TLanes.Create(Unsafe.Add(ref log, third)), TLanes.Create(Unsafe.Add(ref log, fourth)));
                (c0, c1) = (TLanes.MaxOfSum(c0, low, c), TLanes.MaxOfSum(c1, high, c));
                (d0, d1) = (TLanes.MaxOfSum(d0, low, d), TLanes.MaxOfSum(d1, high, d));
                shock = ref Unsafe.Add(ref shock, perTile);
                log = ref Unsafe.Add(ref log, 1);
            }

            (result[start], result[start + 1]) = (a0, a1);
            (result[start + perTile], result[start + perTile + 1]) = (b0, b1);
            (result[start + (2 * perTile)], result[start + (2 * perTile) + 1]) = (c0, c1);
            (result[start + (3 * perTile)], result[start + (3 * perTile) + 1]) = (d0, d1);
        }
    }

    private readonly struct WideLanes : ILanes<Vector512<int>>
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Vector512<int> Create(int value) => Vector512.Create(value);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Vector512<int> MaxOfSum(Vector512<int> best, Vector512<int> shock, Vector512<int> log) =>
            Vector512.Max(best, shock + log);
    }

    private readonly struct NarrowLanes : ILanes<Vector256<int>>
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Vector256<int> Create(int value) => Vector256.Create(value);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Vector256<int> MaxOfSum(Vector256<int> best, Vector256<int> shock, Vector256<int> log) =>
            Vector256.Max(best, shock + log);
    }
}
