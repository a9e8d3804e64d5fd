using System.Buffers;
using EvtCluster.Extremes.Margins.Laws;
using static System.FormattableString;

namespace EvtCluster.Extremes.Margins;

/// <summary>Picks the losses above a threshold.</summary>
internal static class Exceedances
{
    /// <summary>The quantile that sets the threshold unless another is asked for.</summary>
    public const double DefaultQuantile = 0.95;

    /// <summary>The ⌈quantile·n⌉-th smallest loss.</summary>
    public static double Threshold(ReadOnlySpan<double> losses, double quantile) => SampleLaw.Sort(losses).ValueAtRisk(Level.Of(quantile));

    /// <summary>The losses at or below the threshold, in time order.</summary>
    public static double[] Body(ReadOnlySpan<double> losses, double threshold)
    {
        var (body, count) = (new double[losses.Length], 0);
        foreach (var loss in losses)
        {
            if (loss <= threshold)
            {
                body[count++] = loss;
            }
        }

        return body[..count];
    }

    /// <summary>By how much each loss strictly above the threshold exceeds it, in time order.</summary>
    public static double[] Excesses(ReadOnlySpan<double> losses, double threshold)
    {
        var buffer = ArrayPool<double>.Shared.Rent(losses.Length);
        var count = 0;
        foreach (var loss in losses)
        {
            // Written so that NaN is picked too, and refused below.
            if (!(loss <= threshold))
            {
                buffer[count++] = loss - threshold;
            }
        }

        var excesses = buffer.AsSpan(0, count).ToArray();
        ArrayPool<double>.Shared.Return(buffer);
        foreach (var excess in excesses)
        {
            if (!double.IsFinite(excess))
            {
                throw new InputException(Invariant($"A loss or the threshold {threshold} is not a finite number. Remove or correct it."));
            }
        }

        return excesses;
    }
}
