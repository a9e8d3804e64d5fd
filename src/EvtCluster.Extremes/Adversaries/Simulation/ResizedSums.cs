using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using EvtCluster.Extremes.Numerics;

namespace EvtCluster.Extremes.Adversaries.Simulation;

/// <summary>
/// The stress loss of one model at several sizes of its positions, from one set of draws. A walk-forward record needs
/// a VaR and an ES for every block, and between fits only the sizes change.
/// </summary>
internal sealed class ResizedSums
{
    private const int Draws = 1 << 15;

    private readonly LossTile tile;
    private readonly Level level;
    private readonly IReadOnlyList<double[]> sizes;
    private readonly FarTail[] farTails;
    private readonly Vector512<float>[] weights = VectorLanes.Allocate(Draws);

    // For each set of sizes: the summed scales, each position's share of them, and the draws' sums in that unit of the
    // losses up to the positions' caps and beyond them.
    private readonly double[] units;
    private readonly float[][] shares;
    private readonly Vector512<float>[][] capped, beyondCaps;

    /// <param name="sizes">Each is a positive factor for every position.</param>
    public ResizedSums(
        LossTile tile, ShockDraws draws, Level level, IReadOnlyList<double[]> sizes, CancellationToken cancellation)
    {
        (this.tile, this.level, this.sizes) = (tile, level, sizes);
        farTails = [.. tile.Margins.Select(margin => FarTail.Of(margin.Shape, level))];
        double[][] scales =
            [.. sizes.Select(some => some.Zip(tile.Margins, (size, law) => size * law.Scale).ToArray())];
        units = Array.ConvertAll(scales, some => some.Sum());
        shares = [.. scales.Zip(units, (some, unit) => Array.ConvertAll(some, scale => (float)(scale / unit)))];
        capped = Array.ConvertAll(units, _ => VectorLanes.Allocate(Draws));
        beyondCaps = Array.ConvertAll(units, _ => VectorLanes.Allocate(Draws));
        for (var slot = 0; slot < weights.Length; slot += Tile.Vectors)
        {
            cancellation.ThrowIfCancellationRequested();
            draws.Next();
            tile.Run(draws);
            draws.Weights.CopyTo(weights, slot);
            MoveBeyondCaps(slot);
            AddCapped(slot);
        }
    }

    /// <summary>The VaR and ES at one set of sizes, in loss units. The ES is null where it is infinite.</summary>
    public StressFigures Figures(int index)
    {
        var valueAtRisk = Sample(index).ValueAtRisk(level);
        var known = farTails.Zip(shares[index], (far, share) => share * far.MeanExcess).Sum();
        var shortfall = valueAtRisk + ((SimulatedExcess(index, valueAtRisk) + known) / level.Tail);
        return new StressFigures(
            InLossUnits(index, valueAtRisk), double.IsFinite(shortfall) ? InLossUnits(index, shortfall) : null);
    }

    /// <summary>The largest VaR that any change within a budget, in loss units, can cause.</summary>
    public double WorstValueAtRisk(int index, double delta)
    {
        var sample = Sample(index);
        return InLossUnits(index, sample.MovedValueAtRisk(level, sample.ValueAtRisk(level), delta / units[index]));
    }

    private double InLossUnits(int index, double sum) =>
        sizes[index].Zip(tile.Margins, (size, law) => size * law.Location).Sum() + (units[index] * sum);

    [MethodImpl(VectorLoop.Compiled)]
    private void AddCapped(int slot)
    {
        var losses = tile.Standard;
        for (var index = 0; index < shares.Length; index++)
        {
            var some = shares[index];
            Vector512<float> low = default, high = default;
            for (var k = 0; k < some.Length; k++)
            {
                low += losses[Tile.Vectors * k] * some[k];
                high += losses[(Tile.Vectors * k) + 1] * some[k];
            }

            (capped[index][slot], capped[index][slot + 1]) = (low, high);
        }
    }

    [MethodImpl(VectorLoop.Compiled)]
    private void MoveBeyondCaps(int slot)
    {
        var losses = tile.Standard;
        for (var i = 0; i < losses.Length; i++)
        {
            var (k, half) = Math.DivRem(i, Tile.Vectors);
            var within = Vector512.MinNative(losses[i], Vector512.Create(farTails[k].Cap));
            for (var index = 0; index < shares.Length && within != losses[i]; index++)
            {
                beyondCaps[index][slot + half] += (losses[i] - within) * shares[index][k];
            }

            losses[i] = within;
        }
    }

    [MethodImpl(VectorLoop.Compiled)]
    private WeightedSample Sample(int index)
    {
        var sums = VectorLanes.Allocate(Draws);
        for (var i = 0; i < sums.Length; i++)
        {
            sums[i] = capped[index][i] + beyondCaps[index][i];
        }

        return new WeightedSample(sums, weights);
    }

    // E(S - z)⁺ less the losses beyond the caps.
    [MethodImpl(VectorLoop.Compiled)]
    private double SimulatedExcess(int index, float threshold)
    {
        var total = Vector512<float>.Zero;
        for (var i = 0; i < weights.Length; i++)
        {
            var excess = capped[index][i] - Vector512.Create(threshold);
            total += weights[i] * Vector512.MaxNative(excess, -beyondCaps[index][i]);
        }

        return total.Total() / Draws;
    }
}

/// <summary>A VaR and ES of the stress loss, in loss units. The ES is null where it is infinite.</summary>
internal readonly record struct StressFigures(double ValueAtRisk, double? ExpectedShortfall);
