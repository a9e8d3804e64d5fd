using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using EvtCluster.Extremes.Numerics;

namespace EvtCluster.Extremes.Dependence.Fitting;

/// <summary>
/// Fits the one-layer dMNN ℓ(x) = Σ_j max_k a[j,k]·x_k + Σ_k own[k]·x_k by Adam. The second sum is Hasan's linear term:
/// one atom for each asset alone. Each column is a softmax over its shared atoms and its own, so the law is valid after
/// every step.
/// </summary>
internal sealed class DmnnTrainer
{
    public const int DirectionsPerStep = 256;

    private const long StartStream = 0x4A02;
    private const float StartSpread = 0.2f;
    private const float FirstRate = 0.2f;
    private const float MeanDecay = 0.9f;

    // Shorter than Adam's usual memory: a share's gradient shrinks with the share, and a long memory would stall it.
    private const float SquareDecay = 0.9f;

    // A share of e^-25 changes nothing, and a far smaller one would be a slow subnormal number.
    private const float LeastLogit = -25;

    // With so few columns in a direction, a masked addition for each is quicker than one addition for each atom.
    private const int MostColumnsByMask = 8;

    private readonly int dimension;
    private readonly int width;
    private readonly int groups;

    // Column-major. A column holds its shared atoms and then its own, and is padded with zero shares to whole groups.
    private readonly Vector512<float>[] logits, shares, gradient, mean, square;
    private readonly Vector512<float>[] inUse;
    private readonly Vector512<int>[] winners;

    public DmnnTrainer(int dimension, int width, float ownShare, int seed)
    {
        (this.dimension, this.width, groups) = (dimension, width, VectorLanes.Count(width + 1));
        (logits, shares, gradient, mean, square) = (Table(), Table(), Table(), Table(), Table());
        (inUse, winners) = (VectorLanes.Allocate(width + 1), new Vector512<int>[groups]);
        inUse.Scalars()[..(width + 1)].Fill(1);
        var random = new SeededRandom(seed, StartStream);
        for (var k = 0; k < dimension; k++)
        {
            var column = Column(logits, k).Scalars();
            for (var j = 0; j < width; j++)
            {
                column[j] = StartSpread * (float)random.NextNormal();
            }

            column[width] = MathF.Log(width * ownShare / (1 - ownShare));
            Softmax(k);
        }

        Vector512<float>[] Table() => new Vector512<float>[dimension * groups];
    }

    /// <summary>One less than a multiple of 16, so that with its own atom a column fills whole groups.</summary>
    public static int DefaultWidth(int dimension) => dimension switch { <= 16 => 47, <= 100 => 63, _ => 127 };

    public static int DefaultSteps(int dimension) => dimension <= 100 ? 1000 : 400;

    public static AtomLaw Fit(PickandsTargets targets, JointFitOptions options, CancellationToken cancellation)
    {
        var width = options.Width ?? DefaultWidth(targets.Dimension);
        var trainer = new DmnnTrainer(targets.Dimension, width, StartingOwnShare(targets), options.Seed);
        var steps = options.Steps ?? DefaultSteps(targets.Dimension);
        for (var step = 1; step <= steps; step++)
        {
            cancellation.ThrowIfCancellationRequested();
            for (var i = 0; i < DirectionsPerStep; i++)
            {
                var direction = targets.Directions.Next();
                trainer.Accumulate(direction, targets.At(direction));
            }

            trainer.Step(step, FirstRate * MathF.Pow((steps + 1f - step) / steps, 2));
        }

        return new AtomLaw(ColumnShares.Normalise(trainer.Atoms(), targets.Dimension), targets.Dimension);
    }

    /// <summary>
    /// Adds the gradient of eq. 8, ℓ/target - ln ℓ, in the shares. Only the winner of each atom's maximum has one.
    /// </summary>
    [MethodImpl(VectorLoop.Compiled)]
    public void Accumulate(Direction direction, float target)
    {
        var slope = (1 / target) - (1 / Forward(direction));
        var columns = direction.Columns;
        var weights = direction.Weights;
        var slopes = gradient.Scalars();
        var stride = groups * VectorLanes.Width;
        if (columns.Length <= MostColumnsByMask)
        {
            CreditByMask(direction, slope);
        }
        else
        {
            var places = winners.Scalars()[..width];
            for (var j = 0; j < places.Length; j++)
            {
                slopes[(columns[places[j]] * stride) + j] += slope * weights[places[j]];
            }
        }

        for (var s = 0; s < columns.Length; s++)
        {
            slopes[(columns[s] * stride) + width] += slope * weights[s];
        }
    }

    /// <summary>The gradient gathered since the last step. Atom number <c>width</c> is the column's own.</summary>
    public float Slope(int atom, int column) => Column(gradient, column).Scalars()[atom];

    /// <summary>The shared atoms, then each asset's own.</summary>
    public AtomSupport[] Atoms() =>
    [
        .. Enumerable.Range(0, width)
            .Select(j => new AtomSupport(0, [.. Enumerable.Range(0, dimension).Select(k => Share(j, k))])),
        .. Enumerable.Range(0, dimension).Select(k => new AtomSupport(k, [Share(width, k)])),
    ];

    // Half of what would explain the extremal coefficient alone. Adam is slow to shrink a share that starts far too
    // large.
    private static float StartingOwnShare(PickandsTargets targets)
    {
        var count = targets.Dimension;
        var coefficient = targets.At(
            new Direction([.. Enumerable.Range(0, count)], [.. Enumerable.Repeat(1f, count)], new float[count]));
        return Math.Clamp((coefficient - 1) / (2 * count), 1e-6f, 0.5f);
    }

    private double Share(int atom, int column) => Column(shares, column).Scalars()[atom];

    // Positive floats are ordered as their bits are. A product's low bits give way to its place in the direction, so
    // that one maximum finds both the largest and where it is. Two groups a pass share the work of finding a column.
    [MethodImpl(VectorLoop.Compiled)]
    private float Forward(Direction direction)
    {
        var columns = direction.Columns;
        var weights = direction.Weights[..columns.Length];
        var (table, stride) = (shares, groups);
        var placeBits = Vector512.Create((int)BitOperations.RoundUpToPowerOf2((uint)columns.Length) - 1);
        var sum = Vector512<float>.Zero;
        for (var group = 0; group < stride; group += 2)
        {
            var next = Math.Min(group + 1, stride - 1);
            Vector512<int> best = default, nextBest = default, place = default;
            for (var s = 0; s < columns.Length; s++, place += Vector512<int>.One)
            {
                var (start, weight) = (columns[s] * stride, Vector512.Create(weights[s]));
                var (product, nextProduct) = (table[start + group] * weight, table[start + next] * weight);
                best = Vector512.Max(best, Vector512.AndNot(product.AsInt32(), placeBits) | place);
                nextBest = Vector512.Max(nextBest, Vector512.AndNot(nextProduct.AsInt32(), placeBits) | place);
            }

            sum += Settle(group, best, placeBits);
            sum += next > group ? Settle(next, nextBest, placeBits) : Vector512<float>.Zero;
        }

        var own = shares.Scalars()[width..];
        var total = Vector512.Sum(sum);
        for (var s = 0; s < columns.Length; s++)
        {
            total += own[columns[s] * stride * VectorLanes.Width] * weights[s];
        }

        return total;
    }

    /// <summary>Notes a group's winners, -1 where a lane is no shared atom, and returns its shared maxima.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector512<float> Settle(int group, Vector512<int> best, Vector512<int> placeBits)
    {
        var atoms = Vector512<int>.Indices + Vector512.Create(group * VectorLanes.Width);
        var isShared = Vector512.LessThan(atoms, Vector512.Create(width));
        winners[group] = (best & placeBits) | ~isShared;
        return (best & isShared).AsSingle();
    }

    [MethodImpl(VectorLoop.Compiled)]
    private void CreditByMask(Direction direction, float slope)
    {
        for (var s = 0; s < direction.Columns.Length; s++)
        {
            var slopes = Column(gradient, direction.Columns[s]);
            var (credit, place) = (Vector512.Create(slope * direction.Weights[s]), Vector512.Create(s));
            for (var group = 0; group < slopes.Length; group++)
            {
                slopes[group] += credit & Vector512.Equals(winners[group], place).AsSingle();
            }
        }
    }

    [MethodImpl(VectorLoop.Compiled)]
    private void Step(int step, float rate)
    {
        var scale = rate * MathF.Sqrt(1 - MathF.Pow(SquareDecay, step)) / (1 - MathF.Pow(MeanDecay, step));
        for (var k = 0; k < dimension; k++)
        {
            var weighted = Vector512<float>.Zero;
            for (var i = k * groups; i < (k + 1) * groups; i++)
            {
                weighted += shares[i] * gradient[i];
            }

            var average = Vector512.Create(Vector512.Sum(weighted));
            for (var i = k * groups; i < (k + 1) * groups; i++)
            {
                var slope = shares[i] * (gradient[i] - average);
                mean[i] = (MeanDecay * mean[i]) + ((1 - MeanDecay) * slope);
                square[i] = (SquareDecay * square[i]) + ((1 - SquareDecay) * slope * slope);
                logits[i] -= scale * mean[i] / (Vector512.Sqrt(square[i]) + Vector512.Create(1e-8f));
                gradient[i] = Vector512<float>.Zero;
            }

            Softmax(k);
        }
    }

    // The logits are then shifted so that they are the logarithms of the shares, which keeps them from drifting.
    [MethodImpl(VectorLoop.Compiled)]
    private void Softmax(int column)
    {
        var logit = Column(logits, column);
        var share = Column(shares, column);
        var sum = Vector512<float>.Zero;
        for (var group = 0; group < groups; group++)
        {
            sum += share[group] = VectorMath.Exp(logit[group]) * inUse[group];
        }

        var total = Vector512.Sum(sum);
        var shift = Vector512.Create(MathF.Log(total));
        for (var group = 0; group < groups; group++)
        {
            share[group] /= total;
            logit[group] = Vector512.MaxNative(logit[group] - shift, Vector512.Create(LeastLogit)) * inUse[group];
        }
    }

    private Span<Vector512<float>> Column(Vector512<float>[] table, int column) =>
        table.AsSpan(column * groups, groups);
}
