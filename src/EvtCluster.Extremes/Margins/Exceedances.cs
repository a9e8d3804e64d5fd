using System.Buffers;
using System.Numerics;
using EvtCluster.Extremes.Margins.Laws;
using MathNet.Numerics.Statistics;
using static System.FormattableString;

namespace EvtCluster.Extremes.Margins;

/// <summary>Picks the losses above a threshold.</summary>
internal static class Exceedances
{
    /// <summary>The quantile that sets the threshold unless another is asked for.</summary>
    public const double DefaultQuantile = 0.95;

    /// <summary>The ⌈quantile·n⌉-th smallest of at least one finite loss.</summary>
    public static double Threshold(ReadOnlySpan<double> losses, double quantile) =>
        ArrayStatistics.OrderStatisticInplace(
            losses.ToArray(), SampleLaw.Rank(Level.Of(quantile).Tail, losses.Length) + 1);

    /// <summary>The losses at or below the threshold, in time order.</summary>
    public static double[] Body(ReadOnlySpan<double> losses, double threshold)
    {
        var (body, count) = (new double[losses.Length], 0);
        foreach (var loss in losses)
        {
            if (!double.IsFinite(loss))
            {
                throw NotFinite(threshold);
            }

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
        var limit = new Vector<double>(threshold);
        for (var rest = losses; !rest.IsEmpty;)
        {
            var run = rest[..Math.Min(Vector<double>.Count, rest.Length)];
            rest = rest[run.Length..];
            if (run.Length == Vector<double>.Count && Vector.LessThanOrEqualAll(new Vector<double>(run), limit))
            {
                continue;
            }

            foreach (var loss in run)
            {
                // Written so that NaN is picked too, and refused below.
                if (!(loss <= threshold))
                {
                    buffer[count++] = loss - threshold;
                }
            }
        }

        var excesses = buffer.AsSpan(0, count).ToArray();
        ArrayPool<double>.Shared.Return(buffer);
        foreach (var excess in excesses)
        {
            if (!double.IsFinite(excess))
            {
                throw NotFinite(threshold);
            }
        }

        return excesses;
    }

    private static InputException NotFinite(double threshold) =>
        new(Invariant($"A loss or the threshold {threshold} is not a finite number. Remove or correct it."));
}
