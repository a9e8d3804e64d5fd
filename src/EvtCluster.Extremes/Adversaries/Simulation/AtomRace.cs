using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace EvtCluster.Extremes.Adversaries.Simulation;

/// <summary>
/// The inner loop: ln M_k = max_j (ln a[j,k] + ln Z_j) for a tile of draws. It runs on fixed-point integers whose low
/// bits may hold j, so that one addition and one maximum give both the value and the atom that won.
/// </summary>
internal sealed class AtomRace
{
    private const float Unit = 1 << 24;
    private const int ColumnsAtOnce = 4;

    // Stands for ln 0: no shock is large enough to win from here, and the sum still fits in 32 bits.
    private const double LeastLog = -120;

    private readonly int atomCount;
    private readonly int[] logAtoms;
    private readonly Vector512<int>[] shocks;
    private readonly Vector512<int>[] maxima;

    /// <param name="tracksWinners">
    /// Gives up some of the 24 bits after the point, which training can afford and evaluation need not.
    /// </param>
    public AtomRace(int atomCount, int dimension, bool tracksWinners)
    {
        this.atomCount = atomCount;
        WinnerMask = tracksWinners ? (int)BitOperations.RoundUpToPowerOf2((uint)atomCount) - 1 : 0;
        var columns = (dimension + ColumnsAtOnce - 1) / ColumnsAtOnce * ColumnsAtOnce;
        logAtoms = new int[atomCount * columns];
        shocks = new Vector512<int>[atomCount * Lanes.VectorsPerTile];
        maxima = new Vector512<int>[columns * Lanes.VectorsPerTile];
    }

    public int WinnerMask { get; }

    /// <summary>A tile for each column in turn. Under <see cref="WinnerMask"/> is the atom that won.</summary>
    public ReadOnlySpan<int> Results => maxima.Scalars();

    /// <summary>Sets one column's atoms, scaled to sum to 1.</summary>
    public void SetColumn(int column, ReadOnlySpan<double> atoms, double sum)
    {
        var first = (column / ColumnsAtOnce * ColumnsAtOnce * atomCount) + (column % ColumnsAtOnce);
        for (var atom = 0; atom < atomCount; atom++)
        {
            logAtoms[first + (atom * ColumnsAtOnce)] =
                (int)(Math.Max(Math.Log(atoms[atom] / sum), LeastLog) * Unit) & ~WinnerMask;
        }
    }

    /// <summary>ln M for one column and half a tile: standard Gumbel variates.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector512<float> LogMaxima(int column, int half) =>
        Vector512.ConvertToSingle(maxima[(column * Lanes.VectorsPerTile) + half]) * (1 / Unit);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(ShockDraws draws)
    {
        var mask = Vector512.Create(WinnerMask);
        for (var i = 0; i < shocks.Length; i++)
        {
            var value = Vector512.ConvertToInt32Native(draws.Shocks[i] * Unit);
            shocks[i] = Vector512.ConditionalSelect(mask, Vector512.Create(i / Lanes.VectorsPerTile), value);
        }

        for (var column = 0; column * atomCount < logAtoms.Length; column += ColumnsAtOnce)
        {
            RunColumns(
                logAtoms.AsSpan(column * atomCount, ColumnsAtOnce * atomCount),
                maxima.AsSpan(column * Lanes.VectorsPerTile));
        }
    }

    // Eight running maxima stay in registers: sixteen operations for every six loads.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RunColumns(ReadOnlySpan<int> logs, Span<Vector512<int>> result)
    {
        var least = Vector512.Create(int.MinValue);
        var (a0, a1, b0, b1, c0, c1, d0, d1) = (least, least, least, least, least, least, least, least);
        ref var shock = ref MemoryMarshal.GetArrayDataReference(shocks);
        ref var log = ref MemoryMarshal.GetReference(logs);
        for (var left = atomCount; left > 0; left--)
        {
            var (low, high) = (shock, Unsafe.Add(ref shock, 1));
            var (a, b) = (Vector512.Create(log), Vector512.Create(Unsafe.Add(ref log, 1)));
            (a0, a1) = (Vector512.Max(a0, low + a), Vector512.Max(a1, high + a));
            (b0, b1) = (Vector512.Max(b0, low + b), Vector512.Max(b1, high + b));
            var (c, d) = (Vector512.Create(Unsafe.Add(ref log, 2)), Vector512.Create(Unsafe.Add(ref log, 3)));
            (c0, c1) = (Vector512.Max(c0, low + c), Vector512.Max(c1, high + c));
            (d0, d1) = (Vector512.Max(d0, low + d), Vector512.Max(d1, high + d));
            shock = ref Unsafe.Add(ref shock, Lanes.VectorsPerTile);
            log = ref Unsafe.Add(ref log, ColumnsAtOnce);
        }

        (result[0], result[1], result[2], result[3]) = (a0, a1, b0, b1);
        (result[4], result[5], result[6], result[7]) = (c0, c1, d0, d1);
    }
}
