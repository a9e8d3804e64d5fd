using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using EvtCluster.Extremes.Adversaries.Simulation;
using EvtCluster.Extremes.Numerics;

namespace EvtCluster.Extremes.Adversaries.Ascent;

/// <summary>
/// The gradient of ES on one batch: ∂ES/∂ln a[j,k] = σ_k·E[M_k^ξ; S > VaR, atom j wins column k] / p. A draw touches
/// one atom in each column, and only if it is in the tail.
/// </summary>
internal sealed class ShortfallGradient(AtomTable layout, int batchSize)
{
    private readonly Vector512<float>[] credits = new Vector512<float>[layout.Dimension * Tile.Vectors];

    public WeightedSample Batch { get; } = new(batchSize);

    /// <summary>By column and place, the sum of weight × M^ξ over the draws in the tail that the atom won.</summary>
    public Vector512<float>[][] Wins { get; } =
        Array.ConvertAll(layout.Columns, column => VectorLanes.Allocate(column.Length));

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
            Weigh(tile, draws.Weights);
            Credit(tile, draws.Weights.Scalars(), threshold);
        }
    }

    [MethodImpl(VectorLoop.Compiled)]
    private void Weigh(LossTile tile, Vector512<float>[] weights)
    {
        var shapes = tile.Shapes;
        var standard = tile.Standard;
        for (var i = 0; i < credits.Length; i++)
        {
            var power = Vector512<float>.One + (standard[i] * shapes[i / Tile.Vectors]);
            credits[i] = weights[i % Tile.Vectors] * Vector512.MaxNative(power, Vector512<float>.Zero);
        }
    }

    [MethodImpl(VectorLoop.Compiled)]
    private void Credit(LossTile tile, ReadOnlySpan<float> weights, float threshold)
    {
        var tailLanes = 0UL;
        for (var half = 0; half < Tile.Vectors; half++)
        {
            var inTail = Vector512.GreaterThan(tile.Sums[half], Vector512.Create(threshold));
            tailLanes |= inTail.ExtractMostSignificantBits() << (half * VectorLanes.Width);
        }

        for (var lanes = tailLanes; lanes != 0; lanes &= lanes - 1)
        {
            TailWeight += weights[BitOperations.TrailingZeroCount(lanes)];
            TailDraws++;
        }

        ReadOnlySpan<int> results = tile.Race.Results.Scalars();
        ReadOnlySpan<float> amounts = credits.Scalars();
        var mask = tile.Race.WinnerMask;
        for (var k = 0; k < Wins.Length; k++)
        {
            var wins = Wins[k].Scalars();
            var winners = results.Slice(k * Tile.Draws, Tile.Draws);
            var earned = amounts.Slice(k * Tile.Draws, Tile.Draws);
            for (var lanes = tailLanes; lanes != 0; lanes &= lanes - 1)
            {
                var lane = BitOperations.TrailingZeroCount(lanes) & (Tile.Draws - 1);
                wins[winners[lane] & mask] += earned[lane];
            }
        }
    }
}
