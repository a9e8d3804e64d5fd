using EvtCluster.Extremes.Margins.Fitting;
using EvtCluster.Extremes.Numerics;

namespace EvtCluster.Extremes.Margins.Intervals;

/// <summary>
/// Follows the ridge of a likelihood outwards from its peak, holding one quantity at ever further values.
/// </summary>
internal sealed class ProfileLikelihood(LikelihoodPeak peak, Quantity quantity)
{
    private const int MostSteps = 150;

    // In logarithms, further than the heaviest shape can carry the rarest level.
    private const double Unbounded = 250;

    /// <summary>
    /// Where the likelihood has fallen by criticalValue²/2, in the data's unit, below (-1) or above (1) the estimate;
    /// infinite if it never falls so far. If the ridge leaves the parameters' range first, the end is not reached, and
    /// the value is the furthest found.
    /// </summary>
    public (double Value, bool Reached) End(int side, double criticalValue, CancellationToken cancellation)
    {
        var (estimate, gradient) = (quantity.Of(peak.Point), quantity.Gradient(peak));
        var (inside, point, insideRoot, error) = (estimate, peak.Point, 0.0, peak.StandardError(gradient));
        var (step, tangent) =
            (side * Math.Min(0.5, 0.7 * criticalValue * error), 1 / (error * error) * peak.Covariance(gradient));
        for (var count = 0; count < MostSteps && Math.Abs(step) > 1e-9 * error; count++)
        {
            cancellation.ThrowIfCancellationRequested();
            var (held, next) = (inside + step, point + (step * tangent));
            if (!NewtonAscent.TryMaximise(at => Holding(held, at), ref next, 1e-10, out var top))
            {
                step /= 3;
                continue;
            }

            // The root of the deviance is nearly straight in the quantity, so secants from the last point inside close
            // in fast.
            var root = Math.Sqrt(Math.Max(0, 2 * (peak.At.Value - top.Value)));
            var secant = (criticalValue - root) * step / (root - insideRoot);
            if (Math.Abs(root - criticalValue) < 1e-6)
            {
                return (quantity.ToUnits(Math.Abs(secant) < Math.Abs(step) ? held + secant : held), true);
            }

            if (root > criticalValue)
            {
                step += secant;
                continue;
            }

            if (Math.Abs(held - estimate) > Unbounded)
            {
                return (side * double.PositiveInfinity, true);
            }

            (inside, tangent, point, insideRoot) = (held, 1 / step * (next - point), next, root);
            step = secant * side > 0 ? side * Math.Min(Math.Abs(secant), 2 * Math.Abs(step)) : 2 * step;
        }

        return (quantity.ToUnits(inside), criticalValue - insideRoot < 1e-4);
    }

    // The likelihood with one parameter solved for, by the chain rule. That parameter's own coordinate is idle.
    private Expansion Holding(double held, Triple point)
    {
        var axis = quantity.Axis;
        var solved = Differences.Expand(at => quantity.Solve(at, held), point);
        if (!double.IsFinite(solved.Value + solved.Gradient.MaxNorm))
        {
            return Expansion.Outside;
        }

        var at = peak.Function(point + ((solved.Value - axis.Dot(point)) * axis));
        var (turn, column, slope) = (solved.Gradient - axis, at.Hessian.Times(axis), at.Gradient.Dot(axis));
        var cross = SymmetricMatrix.Outer(turn + column) + (-1 * SymmetricMatrix.Outer(turn - column));
        var hessian = at.Hessian + (0.5 * cross) + (column.Dot(axis) * SymmetricMatrix.Outer(turn))
            + (slope * solved.Hessian);
        return new Expansion(at.Value, at.Gradient + (slope * turn), hessian + (-1 * SymmetricMatrix.Outer(axis)));
    }
}
