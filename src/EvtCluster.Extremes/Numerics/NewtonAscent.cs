namespace EvtCluster.Extremes.Numerics;

/// <summary>Newton's method for a maximum in three parameters of order 1, in a bounded number of steps.</summary>
internal static class NewtonAscent
{
    private const int MaxSteps = 120;
    private const int MaxHalvings = 40;

    /// <summary>
    /// Climbs from <paramref name="point"/> until the function is concave and a step would gain less than
    /// <paramref name="tolerance"/>. Returns whether that happened; <paramref name="at"/> is the expansion at the point
    /// reached either way.
    /// </summary>
    public static bool TryMaximise(
        Func<Triple, Expansion> function, ref Triple point, double tolerance, out Expansion at)
    {
        at = function(point);
        for (var step = 0; step < MaxSteps && double.IsFinite(at.Value); step++)
        {
            var concave = Direction(at, out var direction);
            var gain = direction.Dot(at.Gradient);
            if (concave && gain < tolerance)
            {
                return true;
            }

            // Close to the top the gain is below the value's rounding error, and must not be asked for.
            var noise = 1e-13 * Math.Abs(at.Value);
            var length = Math.Min(1, 1 / direction.MaxNorm);
            for (var halvings = 0; ; halvings++, length /= 2)
            {
                if (halvings == MaxHalvings || !(gain > 0))
                {
                    return false;
                }

                var next = function(point + (length * direction));
                if (next.Value >= at.Value + (0.01 * length * gain) - noise)
                {
                    (point, at) = (point + (length * direction), next);
                    break;
                }
            }
        }

        return false;
    }

    // Where the function is not concave, Marquardt's damping turns the step towards the gradient.
    private static bool Direction(in Expansion at, out Triple direction)
    {
        var curvature = -1 * at.Hessian;
        if (curvature.TrySolve(at.Gradient, out direction))
        {
            return true;
        }

        var diagonal = new SymmetricMatrix(
            Math.Abs(curvature.XX) + 1e-9, 0, 0, Math.Abs(curvature.YY) + 1e-9, 0, Math.Abs(curvature.ZZ) + 1e-9);
        for (var damping = 1e-9; damping < 1e12; damping *= 4)
        {
            if ((curvature + (damping * diagonal)).TrySolve(at.Gradient, out _))
            {
                (curvature + (2 * damping * diagonal)).TrySolve(at.Gradient, out direction);
                return false;
            }
        }

        direction = default;
        return false;
    }
}
