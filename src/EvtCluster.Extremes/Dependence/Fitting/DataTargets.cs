using System.Runtime.Intrinsics;

namespace EvtCluster.Extremes.Dependence.Fitting;

/// <summary>
/// Estimates of ℓ from ranked maxima, fast enough to make one for every training direction.
/// Z^r has mean Γ(1 + r)·ℓ^-r, so any power r gives an estimate: 1 is Pickands', and the limit at 0 is CFG.
/// </summary>
internal sealed class DataTargets : PickandsTargets
{
    public static float Power = 0.25f;

    private readonly Vector512<float>[][] powers;
    private readonly Vector512<float>[] minima;

    public DataTargets(PickandsEstimates data, int seed)
        : base(data.Dimension, seed)
    {
        powers = [.. Enumerable.Range(0, Dimension).Select(k => Shares(data.Exponentials(k)))];
        minima = new Vector512<float>[powers[0].Length];
    }

    public override float At(Direction direction)
    {
        var least = minima.AsSpan();
        least.Fill(Vector512.Create(float.MaxValue));
        for (var s = 0; s < direction.Columns.Length; s++)
        {
            var column = powers[direction.Columns[s]].AsSpan(0, least.Length);
            var factor = Vector512.Create(MathF.Pow(direction.Weights[s], -Power));
            for (var i = 0; i < least.Length; i++)
            {
                least[i] = Vector512.MinNative(least[i], column[i] * factor);
            }
        }

        var sum = Vector512<float>.Zero;
        foreach (var value in least)
        {
            sum += value;
        }

        return MathF.Pow(Vector512.Sum(sum), -1 / Power);
    }

    // Scaled to sum to 1, which makes the estimate exact for one asset. The padding is 0 and adds nothing to a sum.
    private static Vector512<float>[] Shares(ReadOnlySpan<double> exponentials)
    {
        var values = Array.ConvertAll(exponentials.ToArray(), value => Math.Pow(value, Power));
        var total = values.Sum();
        var shares = Lanes.Allocate(values.Length);
        for (var i = 0; i < values.Length; i++)
        {
            Lanes.Scalars(shares)[i] = (float)(values[i] / total);
        }

        return shares;
    }
}
