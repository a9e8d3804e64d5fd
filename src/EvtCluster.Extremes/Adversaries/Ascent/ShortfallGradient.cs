using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using EvtCluster.Extremes.Adversaries.Simulation;

namespace EvtCluster.Extremes.Adversaries.Ascent;

/// <summary>
/// The gradient of ES on one batch: ∂ES/∂ln a[j,k] = σ_k·E[M_k^ξ; S > VaR, atom j wins column k] / p. A draw touches
/// one atom in each column, and only if it is in the tail.
/// </summary>
internal sealed class ShortfallGradient(int atomCount, int dimension, int batchSize)
{
    public WeightedSample Batch { get; } = new(batchSize);

    /// <summary>By column and atom, the sum of weight × M^ξ over the draws in the tail that the atom won.</summary>
    public double[][] Wins { get; } = [.. Enumerable.Range(0, dimension).Select(_ => new double[atomCount])];

    /// <summary>The summed weights of the draws in the tail, which stands for batch size × p.</summary>
    public double TailWeight { get; private set; }

    public int TailDraws { get; private set; }

    /// <param name="threshold">Where the tail starts, in the tile's units.</param>
    public void Measure(LossTile tile, ShockDraws draws, float threshold)
    {
        (TailWeight, TailDraws) = (0, 0);
        Array.ForEach(Wins, Array.Clear);
        for (var index = 0; index < Batch.Tiles; index++)
        {
            draws.Next();
            tile.Run(draws);
            Batch.Store(index, tile, draws);
            Credit(tile, draws.Weights.Scalars(), threshold);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Credit(LossTile tile, ReadOnlySpan<float> weights, float threshold)
    {
        var tailLanes = 0UL;
        for (var half = 0; half < Lanes.VectorsPerTile; half++)
        {
            var inTail = Vector512.GreaterThan(tile.Sums[half], Vector512.Create(threshold));
            tailLanes |= inTail.ExtractMostSignificantBits() << (half * Lanes.PerVector);
        }

        for (var lanes = tailLanes; lanes != 0; lanes &= lanes - 1)
        {
            TailWeight += weights[BitOperations.TrailingZeroCount(lanes)];
            TailDraws++;
        }

        var mask = tile.Race.WinnerMask;
        for (var k = 0; k < dimension; k++)
        {
            var (wins, shape) = (Wins[k], tile.Margins[k].Shape);
            var results = tile.Race.Results.Slice(k * Lanes.PerTile, Lanes.PerTile);
            var losses = tile.Standard.Scalars().Slice(k * Lanes.PerTile, Lanes.PerTile);
            for (var lanes = tailLanes; lanes != 0; lanes &= lanes - 1)
            {
                var lane = BitOperations.TrailingZeroCount(lanes);
                wins[results[lane] & mask] += weights[lane] * double.MaxNative(1 + (shape * losses[lane]), 0);
            }
        }
    }
}
