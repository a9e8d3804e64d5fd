using System.Numerics.Tensors;
using System.Runtime.Intrinsics;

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

    private readonly Vector512<float>[][] logs;
    private readonly Vector512<float>[] weights;
    private readonly int[] sides;
    private readonly Vector512<float>[][] minima;

    public DataTargets(PickandsEstimates data, int seed)
        : base(data.Dimension, seed)
    {
        logs = [.. Enumerable.Range(0, Dimension).Select(k => CentredLogs(data.Exponentials(k)))];
        (weights, minima) = (Lanes.Allocate(data.Count), [Lanes.Allocate(data.Count), Lanes.Allocate(data.Count)]);
        Lanes.Scalars(weights)[..data.Count].Fill(1f / data.Count);
        sides = Sides(logs);
    }

    /// <remarks>
    /// Longs and shorts are negatively dependent, which no max-stable law can be. Left as it is, the excess would be
    /// fitted by loosening the dependence within each side. So the target is capped at independence between the sides,
    /// and between assets.
    /// </remarks>
    public override float At(Direction direction)
    {
        Span<int> sizes = [0, 0];
        var total = 0f;
        for (var s = 0; s < direction.Columns.Length; s++)
        {
            var side = sides[direction.Columns[s]];
            var least = minima[side].AsSpan();
            if (sizes[side]++ == 0)
            {
                least.Fill(Vector512.Create(float.MaxValue));
            }

            Lower(least, logs[direction.Columns[s]], direction.LogWeights[s]);
            total += direction.Weights[s];
        }

        var first = direction.Columns[0];
        if (sizes.Contains(0))
        {
            return MathF.Min(total, Estimate(minima[sides[first]], direction.Columns.Length, first));
        }

        var apart = Estimate(minima[0], sizes[0], first) + Estimate(minima[1], sizes[1], first);
        Lower(minima[0], minima[1], 0);
        return MathF.Min(MathF.Min(total, apart), Estimate(minima[0], direction.Columns.Length, first));
    }

    private static void Lower(Span<Vector512<float>> least, ReadOnlySpan<Vector512<float>> column, float logWeight)
    {
        column = column[..least.Length];
        var shift = Vector512.Create(logWeight);
        for (var i = 0; i < least.Length; i++)
        {
            least[i] = Vector512.MinNative(least[i], column[i] - shift);
        }
    }

    // Dividing by the same mean of any one column makes up for Γ(1 + r), and for ranks not being quite exponential.
    private float Estimate(ReadOnlySpan<Vector512<float>> logMinima, int size, int column)
    {
        var power = MathF.Min(GreatestPower, PowerPerDoubling * MathF.Log2(size / 2f));
        return power <= 0
            ? MathF.Exp(-Mean(logMinima))
            : MathF.Pow(MeanPower(logs[column], power) / MeanPower(logMinima, power), 1 / power);
    }

    // 0 or 1 for each column, by whether it moves with or against their common factor, which a few rounds of sign flips
    // find.
    private static int[] Sides(Vector512<float>[][] logs)
    {
        var sides = new int[logs.Length];
        var factor = Lanes.Scalars(logs[0]).ToArray();
        for (var round = 0; round < SideRounds; round++)
        {
            var next = new float[factor.Length];
            for (var k = 0; k < logs.Length; k++)
            {
                sides[k] = TensorPrimitives.Dot(Lanes.Scalars(logs[k]), factor) < 0 ? 1 : 0;
                TensorPrimitives.MultiplyAdd(Lanes.Scalars(logs[k]), 1f - (2 * sides[k]), next, next);
            }

            factor = next;
        }

        return sides;
    }

    private float Mean(ReadOnlySpan<Vector512<float>> values)
    {
        var sum = Vector512<float>.Zero;
        for (var i = 0; i < values.Length; i++)
        {
            sum += values[i] * weights[i];
        }

        return Vector512.Sum(sum);
    }

    private float MeanPower(ReadOnlySpan<Vector512<float>> logValues, float power)
    {
        var sum = Vector512<float>.Zero;
        for (var i = 0; i < logValues.Length; i++)
        {
            sum += Vector512.Exp(logValues[i] * power) * weights[i];
        }

        return Vector512.Sum(sum);
    }

    private static Vector512<float>[] CentredLogs(ReadOnlySpan<double> exponentials)
    {
        var values = Array.ConvertAll(exponentials.ToArray(), Math.Log);
        var centre = values.Average();
        var centred = Lanes.Allocate(values.Length);
        for (var i = 0; i < values.Length; i++)
        {
            Lanes.Scalars(centred)[i] = (float)(values[i] - centre);
        }

        return centred;
    }
}
