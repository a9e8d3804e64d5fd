using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using EvtCluster.Extremes.Numerics;

namespace EvtCluster.Extremes.Dependence.Fitting;

/// <summary>
/// Estimates of ℓ from ranked maxima, fast enough to make one for every training direction. The mean of Z^r is Γ(1 +
/// r)·ℓ^-r, so each power r gives an estimate: 1 is Pickands', and the limit at 0 is CFG. CFG is the best for a pair.
/// Among many assets it is biased low, since it leans on the smallest Z, which ranks cut off at 1/n; so the power rises
/// with their number.
/// </summary>
internal sealed class DataTargets : PickandsTargets
{
    private const float GreatestPower = 0.5f;
    private const float PowerPerDoubling = 1 / 14f;
    private const int SideRounds = 8;

    // From this number of assets up the power is the greatest.
    private const int SizeOfGreatestPower = 256;

    private readonly Vector512<float>[][] logs;
    private readonly Vector512<float>[] weights;
    private readonly int[] sides;
    private readonly Vector512<float>[][] minima;

    // For each side, the places in the direction that lie on it.
    private readonly int[][] places;

    // By column and number of assets, the mean power of the column alone; 0 until it is first needed.
    private readonly float[,] ownMeans;

    public DataTargets(PickandsEstimates data, int seed)
        : base(data.Dimension, seed)
    {
        logs = [.. Enumerable.Range(0, Dimension).Select(k => CentredLogs(data.Exponentials(k)))];
        weights = VectorLanes.Allocate(data.Count);
        weights.Scalars()[..data.Count].Fill(1f / data.Count);
        minima = [VectorLanes.Allocate(data.Count), VectorLanes.Allocate(data.Count)];
        (sides, places) = (Sides(logs), [new int[Dimension], new int[Dimension]]);
        ownMeans = new float[Dimension, Math.Min(Dimension, SizeOfGreatestPower) + 1];
    }

    /// <remarks>
    /// Longs and shorts are negatively dependent, which no max-stable law can be. Left as it is, the excess would be
    /// fitted by loosening the dependence within each side. So the target is capped at independence between the sides,
    /// and between assets.
    /// </remarks>
    [MethodImpl(VectorLoop.Compiled)]
    public override float At(Direction direction)
    {
        Span<int> sizes = [0, 0];
        var total = 0f;
        for (var s = 0; s < direction.Columns.Length; s++)
        {
            var side = sides[direction.Columns[s]];
            places[side][sizes[side]++] = s;
            total += direction.Weights[s];
        }

        for (var side = 0; side < sizes.Length; side++)
        {
            FindMinima(minima[side], direction, places[side].AsSpan(0, sizes[side]));
        }

        var first = direction.Columns[0];
        if (sizes[0] == 0 || sizes[1] == 0)
        {
            return MathF.Min(total, Estimate(minima[sides[first]], direction.Columns.Length, first));
        }

        var apart = Estimate(minima[0], sizes[0], first) + Estimate(minima[1], sizes[1], first);
        var (both, other) = (minima[0], minima[1]);
        for (var i = 0; i < both.Length; i++)
        {
            both[i] = Vector512.MinNative(both[i], other[i]);
        }

        return MathF.Min(MathF.Min(total, apart), Estimate(both, direction.Columns.Length, first));
    }

    // Each block's least ln(E/x) over some places. Four columns a pass spare most of the reading and writing of the
    // minima; where fewer are left, the last is repeated.
    [MethodImpl(VectorLoop.Compiled)]
    private void FindMinima(Vector512<float>[] least, Direction direction, ReadOnlySpan<int> some)
    {
        for (var s = 0; s < some.Length; s += 4)
        {
            var (a, b) = (some[s], some[Math.Min(s + 1, some.Length - 1)]);
            var (c, d) = (some[Math.Min(s + 2, some.Length - 1)], some[Math.Min(s + 3, some.Length - 1)]);
            Vector512<float>[] first = logs[direction.Columns[a]], second = logs[direction.Columns[b]];
            Vector512<float>[] third = logs[direction.Columns[c]], fourth = logs[direction.Columns[d]];
            var (shiftA, shiftB) =
                (Vector512.Create(direction.LogWeights[a]), Vector512.Create(direction.LogWeights[b]));
            var (shiftC, shiftD) =
                (Vector512.Create(direction.LogWeights[c]), Vector512.Create(direction.LogWeights[d]));
            for (var i = 0; i < least.Length; i++)
            {
                var lowest = Vector512.MinNative(
                    Vector512.MinNative(first[i] - shiftA, second[i] - shiftB),
                    Vector512.MinNative(third[i] - shiftC, fourth[i] - shiftD));
                least[i] = s == 0 ? lowest : Vector512.MinNative(least[i], lowest);
            }
        }
    }

    // Dividing by the same mean of any one column makes up for Γ(1 + r), and for ranks not being quite exponential.
    [MethodImpl(VectorLoop.Compiled)]
    private float Estimate(ReadOnlySpan<Vector512<float>> logMinima, int size, int column)
    {
        if (size <= 2)
        {
            return MathF.Exp(-Mean(logMinima));
        }

        var power = MathF.Min(GreatestPower, PowerPerDoubling * MathF.Log2(size / 2f));
        ref var own = ref ownMeans[column, Math.Min(size, SizeOfGreatestPower)];
        own = own > 0 ? own : MeanPower(logs[column], power);
        return MathF.Pow(own / MeanPower(logMinima, power), 1 / power);
    }

    // 0 or 1 for each column, by whether it moves with or against their common factor, which a few rounds of sign flips
    // find.
    private static int[] Sides(Vector512<float>[][] logs)
    {
        var sides = new int[logs.Length];
        var factor = logs[0].Scalars().ToArray();
        for (var round = 0; round < SideRounds; round++)
        {
            var next = new float[factor.Length];
            for (var k = 0; k < logs.Length; k++)
            {
                sides[k] = TensorPrimitives.Dot(logs[k].Scalars(), factor) < 0 ? 1 : 0;
                TensorPrimitives.MultiplyAdd(logs[k].Scalars(), 1f - (2 * sides[k]), next, next);
            }

            factor = next;
        }

        return sides;
    }

    [MethodImpl(VectorLoop.Compiled)]
    private float Mean(ReadOnlySpan<Vector512<float>> values)
    {
        var sum = Vector512<float>.Zero;
        for (var i = 0; i < values.Length; i++)
        {
            sum += values[i] * weights[i];
        }

        return Vector512.Sum(sum);
    }

    [MethodImpl(VectorLoop.Compiled)]
    private float MeanPower(ReadOnlySpan<Vector512<float>> logValues, float power)
    {
        var sum = Vector512<float>.Zero;
        for (var i = 0; i < logValues.Length; i++)
        {
            sum += VectorMath.Exp(logValues[i] * power) * weights[i];
        }

        return Vector512.Sum(sum);
    }

    private static Vector512<float>[] CentredLogs(ReadOnlySpan<double> exponentials)
    {
        var values = Array.ConvertAll(exponentials.ToArray(), Math.Log);
        var centre = values.Average();
        var centred = VectorLanes.Allocate(values.Length);
        for (var i = 0; i < values.Length; i++)
        {
            centred.Scalars()[i] = (float)(values[i] - centre);
        }

        return centred;
    }
}
