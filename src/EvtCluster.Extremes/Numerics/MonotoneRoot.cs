using MathNet.Numerics.RootFinding;

namespace EvtCluster.Extremes.Numerics;

/// <summary>Where a rising function crosses zero, in a bounded number of steps.</summary>
internal static class MonotoneRoot
{
    /// <summary>
    /// The crossing in [low, high], or the end that is nearest to one. A jump across zero counts as a crossing.
    /// </summary>
    public static double Between(Func<double, double> rising, double low, double high, double accuracy = 1e-13)
    {
        var atLow = low < high ? rising(low) : 0;
        if (atLow >= 0)
        {
            return low;
        }

        var atHigh = rising(high);
        return atHigh <= 0 ? high : Bracketed(rising, low, atLow, high, atHigh, accuracy);
    }

    /// <summary>
    /// The crossing, found by doubling steps from a guess; infinite when there is none within <paramref name="reach"/>.
    /// </summary>
    public static double From(
        Func<double, double> rising, double guess, double step, double reach, double accuracy = 1e-13)
    {
        var (near, atNear) = (guess, rising(guess));
        for (step = atNear < 0 ? step : -step; atNear != 0; step *= 2)
        {
            if (!(Math.Abs(step) <= reach))
            {
                return double.CopySign(double.PositiveInfinity, step);
            }

            var (far, atFar) = (near + step, rising(near + step));
            if (atFar < 0 != atNear < 0)
            {
                return step > 0
                    ? Bracketed(rising, near, atNear, far, atFar, accuracy)
                    : Bracketed(rising, far, atFar, near, atNear, accuracy);
            }

            (near, atNear) = (far, atFar);
        }

        return near;
    }

    // Brent's method sees the bracket as [0, 1] and a bounded function, so that its accuracy does not depend on
    // either's unit.
    private static double Bracketed(
        Func<double, double> rising, double low, double atLow, double high, double atHigh, double accuracy)
    {
        var unit = Math.Min(-atLow, atHigh);
        if (unit == 0)
        {
            return high;
        }

        double At(double share) => share switch
        {
            0 => atLow,
            1 => atHigh,
            _ => rising(low + (share * (high - low))),
        };
        double Scaled(double share) => Math.Clamp(At(share) / unit, -1e100, 1e100);

        return Brent.TryFindRoot(Scaled, 0, 1, accuracy, 500, out var root)
            ? low + (root * (high - low))
            : throw new InvalidOperationException(
                FormattableString.Invariant($"No root was found between {low} and {high}."));
    }
}
