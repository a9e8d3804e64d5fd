using MathNet.Numerics.LinearAlgebra;
using Vector = MathNet.Numerics.LinearAlgebra.Vector<double>;

namespace EvtCluster.Extremes.Volatility;

/// <summary>
/// Where Newton's method on a <see cref="GarchLikelihood"/> ends, keeping each parameter within its bounds.
/// </summary>
/// <param name="Curvature">Minus the Hessian at a peak; null where the climb stopped short of one.</param>
internal sealed record GarchAscent(Vector Point, double Value, Matrix<double>? Curvature)
{
    private const int MaxSteps = 100;
    private const int MaxHalvings = 40;
    private const double Tolerance = 1e-10;

    private static readonly double[] Lowest = [-10, 1e-8, 0, 0, 0];
    private static readonly double[] Highest = [10, 10, 0.9999, 2, 2];

    public bool Converged => Curvature is not null;

    public bool IsInterior => Enumerable.Range(0, Point.Count).All(i => Point[i] > Lowest[i] && Point[i] < Highest[i]);

    public bool IsAtLowest(int coordinate) => Point[coordinate] <= Lowest[coordinate];

    /// <summary>
    /// Climbs from a point, and gives up as soon as it is bound for the <paramref name="known"/> peak.
    /// </summary>
    public static GarchAscent From(Vector point, GarchLikelihood likelihood, GarchAscent? known = null)
    {
        var value = likelihood.Value(point);
        for (var step = 0; step < MaxSteps; step++)
        {
            if (known?.Explains(point, value) == true)
            {
                return known;
            }

            var (gradient, curvature) = likelihood.Derivatives(point);
            var direction = Direction(point, gradient, curvature, likelihood.HoldsMean);
            var gain = direction * gradient;
            if (gain < Tolerance)
            {
                return new GarchAscent(point, value, curvature);
            }

            // Close to the top the gain is below the value's rounding error, and must not be asked for.
            var noise = 1e-13 * Math.Abs(value);
            var length = Math.Min(1, 0.25 / direction.AbsoluteMaximum());
            for (var halvings = 0; ; halvings++, length /= 2)
            {
                if (halvings == MaxHalvings)
                {
                    return new GarchAscent(point, value, null);
                }

                var next = (point + (length * direction))
                    .MapIndexed((i, x) => Math.Clamp(x, Lowest[i], Highest[i]), Zeros.Include);
                var reached = likelihood.Value(next);
                if (reached >= value + Math.Max(0, 0.01 * ((next - point) * gradient)) - noise)
                {
                    (point, value) = (next, reached);
                    break;
                }
            }
        }

        return new GarchAscent(point, value, null);
    }

    // Whether a point lies on this peak's own slope: near it, and about as far below it as its curvature says.
    private bool Explains(Vector point, double value)
    {
        var offset = point - Point;
        var drop = Curvature is null ? double.NaN : offset * (Curvature * offset) / 2;
        return drop is > 0 and < 8 && Math.Abs(Value - value - drop) < drop / 2;
    }

    // A parameter on a bound is held there while the gradient, or else the step, points out.
    private static Vector Direction(Vector point, Vector gradient, Matrix<double> curvature, bool holdsMean)
    {
        bool Leaves(int i, double move) => move < 0 ? point[i] <= Lowest[i] : point[i] >= Highest[i];
        var free = Enumerable.Range(0, point.Count).Where(i => !Leaves(i, gradient[i])).ToList();
        free.RemoveAll(i => holdsMean && i == GarchLikelihood.Mean);
        var direction = NewtonStep(free, gradient, curvature);
        while (free.RemoveAll(i => Leaves(i, direction[i])) > 0)
        {
            direction = NewtonStep(free, gradient, curvature);
        }

        return direction;
    }

    // Dividing by the size of each eigenvalue gives Newton's step where the function is concave, and a step uphill
    // where it is not.
    private static Vector NewtonStep(List<int> free, Vector gradient, Matrix<double> curvature)
    {
        var direction = Vector.Build.Dense(gradient.Count);
        if (free.Count == 0)
        {
            return direction;
        }

        var units = free.ConvertAll(i => 1 / Math.Sqrt(Math.Abs(curvature[i, i]) + 1e-12));
        var scaled = Matrix<double>.Build.Dense(
            free.Count, free.Count, (i, j) => curvature[free[i], free[j]] * (units[i] * units[j]));
        var eigen = scaled.Evd(Symmetricity.Symmetric);
        var along = Vector.Build.Dense(free.Count, i => gradient[free[i]] * units[i]) * eigen.EigenVectors;
        var step = eigen.EigenVectors * Vector.Build.Dense(
            free.Count, i => along[i] / Math.Max(Math.Abs(eigen.D[i, i]), 1e-10));
        for (var i = 0; i < free.Count; i++)
        {
            direction[free[i]] = step[i] * units[i];
        }

        return direction;
    }
}
