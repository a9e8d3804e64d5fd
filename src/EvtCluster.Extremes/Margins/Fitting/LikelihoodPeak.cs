using EvtCluster.Extremes.Numerics;

namespace EvtCluster.Extremes.Margins.Fitting;

/// <summary>
/// An interior maximum of a log-likelihood of data standardised to (x - Origin) / Unit. Its parameters are X, the
/// location of a GEV or the log-odds of exceeding a threshold; Y, the logarithm of the scale; and Z, the shape.
/// </summary>
internal sealed record LikelihoodPeak(
    Func<Triple, Expansion> Function, Triple Point, Expansion At, double Origin, double Unit)
{
    /// <summary>The likelihood has no upper bound below this shape.</summary>
    public const double LeastShape = -1;

    /// <summary>A search that climbs to this shape is following a ridge that has no top.</summary>
    public const double GreatestShape = 6;

    public double Scale => Unit * Math.Exp(Point.Y);

    public double Shape => Point.Z;

    public static LikelihoodPeak? Maximise(
        Func<Triple, Expansion> function, Triple start, double origin, double unit) =>
        NewtonAscent.TryMaximise(function, ref start, 1e-13, out var at) && start.Z > LeastShape + 1e-3
            ? new LikelihoodPeak(function, start, at, origin, unit)
            : null;

    /// <summary>The delta method's standard error of a function with this gradient.</summary>
    public double StandardError(Triple gradient) => Math.Sqrt(gradient.Dot(Covariance(gradient)));

    /// <summary>The covariance of each parameter with a function that has this gradient.</summary>
    public Triple Covariance(Triple gradient)
    {
        (-1 * At.Hessian).TrySolve(gradient, out var solved);
        return solved;
    }

    public StandardErrors StandardErrors(bool withLocation) => new()
    {
        Location = withLocation ? Unit * StandardError(new Triple(1, 0, 0)) : null,
        Scale = Scale * StandardError(new Triple(0, 1, 0)),
        Shape = StandardError(new Triple(0, 0, 1)),
    };
}
