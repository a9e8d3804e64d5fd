using System.Runtime.Intrinsics;

namespace EvtCluster.Extremes.Dependence.Fitting;

/// <summary>
/// Estimates of ℓ from ranked maxima, fast enough to make one for every training direction. The mean of Z^r is Γ(1 + r)·ℓ^-r,
/// so each power r gives an estimate: 1 is Pickands', and the limit at 0 is CFG. CFG is the best for a pair. Among many assets
/// it is biased low, since it leans on the smallest Z, which ranks cut off at 1/n; so the power rises with their number.
/// </summary>
internal sealed class DataTargets : PickandsTargets
{
    private const float GreatestPower = 0.5f;
    private const float PowerPerDoubling = 1 / 14f;

    private readonly Vector512<float>[][] logs;
    private readonly Vector512<float>[] minima;
    private readonly Vector512<float>[] weights;

    public DataTargets(PickandsEstimates data, int seed)
        : base(data.Dimension, seed)
    {
        logs = [.. Enumerable.Range(0, Dimension).Select(k => CentredLogs(data.Exponentials(k)))];
        (minima, weights) = (Lanes.Allocate(data.Count), Lanes.Allocate(data.Count));
        Lanes.Scalars(weights)[..data.Count].Fill(1f / data.Count);
    }

    public override float At(Direction direction)
    {
        var least = minima.AsSpan();
        least.Fill(Vector512.Create(float.MaxValue));
        for (var s = 0; s < direction.Columns.Length; s++)
        {
            var column = logs[direction.Columns[s]].AsSpan(0, least.Length);
            var logWeight = Vector512.Create(direction.LogWeights[s]);
            for (var i = 0; i < least.Length; i++)
            {
                least[i] = Vector512.MinNative(least[i], column[i] - logWeight);
            }
        }

        // Dividing by the same mean of one column makes up for Γ(1 + r), and for ranks not being quite exponential.
        var power = MathF.Min(GreatestPower, PowerPerDoubling * MathF.Log2(direction.Columns.Length / 2f));
        return power <= 0
            ? MathF.Exp(-Mean(least))
            : MathF.Pow(MeanPower(logs[direction.Columns[0]], power) / MeanPower(least, power), 1 / power);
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
