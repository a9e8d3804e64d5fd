using EvtCluster.Extremes.Margins.Fitting;
using EvtCluster.Extremes.Numerics;

namespace EvtCluster.Extremes.Margins.Intervals;

/// <summary>Follows the ridge of a likelihood outwards from its peak, holding one quantity at ever further values.</summary>
internal sealed class ProfileLikelihood(LikelihoodPeak peak, Quantity quantity)
{
    private const int MostSteps = 150;

    // No quantity of order 1, or its logarithm, is still bounded in any useful sense this far from its estimate.
    private const double Unbounded = 40;

    /// <summary>
    /// Where the likelihood has fallen by criticalValue²/2, in the data's unit, below (-1) or above (1) the estimate. It is infinite if
    /// the likelihood never falls so far, and NaN if the ridge leaves the parameters' range first.
    /// </summary>
    public double End(int side, double criticalValue, CancellationToken cancellation)
    {
        var estimate = quantity.Of(peak.Point);
        var (inside, point, insideRoot) = (estimate, peak.Point, 0.0);
        var step = side * Math.Min(0.5, 0.7 * criticalValue * quantity.StandardError(peak));
        for (var count = 0; count < MostSteps && Math.Abs(step) > 1e-9; count++)
        {
            cancellation.ThrowIfCancellationRequested();
            var (held, next) = (inside + step, point);
            if (!NewtonAscent.TryMaximise(at => Holding(held, at), ref next, 1e-10, out var top))
            {
                step /= 3;
                continue;
            }

            // The root of the deviance is nearly straight in the quantity, so Newton's rule from the inside closes in fast.
            var root = Math.Sqrt(Math.Max(0, 2 * (peak.At.Value - top.Value)));
            var secant = (criticalValue - root) * step / (root - insideRoot);
            if (Math.Abs(root - criticalValue) < 1e-7)
            {
                return quantity.ToUnits(held);
            }

            if (root > criticalValue)
            {
                step = Math.Abs(step + secant) < 1e-8 ? 1e-8 * side : step + secant;
                if (Math.Abs(secant) < 1e-8)
                {
                    return quantity.ToUnits(held + secant);
                }

                continue;
            }

            if (Math.Abs(held - estimate) > Unbounded)
            {
                return side * double.PositiveInfinity;
            }

            (inside, point, insideRoot) = (held, next, root);
            step = secant * side > 0 ? side * Math.Min(Math.Abs(secant), 2 * Math.Abs(step)) : 2 * step;
        }

        return criticalValue - insideRoot < 1e-4 ? quantity.ToUnits(inside) : double.NaN;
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
        var hessian = at.Hessian + (0.5 * cross) + (column.Dot(axis) * SymmetricMatrix.Outer(turn)) + (slope * solved.Hessian);
        return new Expansion(at.Value, at.Gradient + (slope * turn), hessian + (-1 * SymmetricMatrix.Outer(axis)));
    }
}
