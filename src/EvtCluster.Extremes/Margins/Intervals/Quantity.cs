using EvtCluster.Extremes.Margins.Fitting;
using EvtCluster.Extremes.Numerics;

namespace EvtCluster.Extremes.Margins.Intervals;

/// <summary>
/// A function of a likelihood's parameters, on a scale where it is of order 1 and has no lower bound if possible.
/// Holding it at a value fixes one parameter in terms of the other two.
/// </summary>
/// <param name="Of">The quantity at a point.</param>
/// <param name="Axis">The unit vector of the parameter that is fixed.</param>
/// <param name="Solve">That parameter, from the point's other two and the value held.</param>
/// <param name="ToUnits">The quantity in the data's unit.</param>
internal sealed record Quantity(
    Func<Triple, double> Of, Triple Axis, Func<Triple, double, double> Solve, Func<double, double> ToUnits)
{
    private static readonly Triple X = new(1, 0, 0), Y = new(0, 1, 0), Z = new(0, 0, 1);

    public static Quantity Shape { get; } = Parameter(Z, shape => shape);

    public static Quantity Location(LikelihoodPeak peak) =>
        Parameter(X, location => peak.Origin + (peak.Unit * location));

    public static Quantity Scale(LikelihoodPeak peak) => Parameter(Y, logScale => peak.Unit * Math.Exp(logScale));

    /// <summary>Threshold + scale × standard(log-odds, shape), held by the logarithm of its excess.</summary>
    public static Quantity OfPeaks(LikelihoodPeak peak, Func<double, double, double> standard) => new(
        point => point.Y + Math.Log(standard(point.X, point.Z)),
        Y,
        (point, held) => held - Math.Log(standard(point.X, point.Z)),
        held => peak.Origin + (peak.Unit * Math.Exp(held)));

    /// <summary>Location + scale × standard(shape), held by its inverse hyperbolic sine.</summary>
    public static Quantity OfMaxima(LikelihoodPeak peak, Func<double, double> standard)
    {
        // Far out, solving for the location would leave a thin curved ridge to climb; near the location, the scale has
        // no solution.
        var far = standard(peak.Shape) > 1.5;
        return new Quantity(
            point => Math.Asinh(point.X + (Math.Exp(point.Y) * standard(point.Z))),
            far ? Y : X,
            far
                ? (point, held) => Math.Log((Math.Sinh(held) - point.X) / standard(point.Z))
                : (point, held) => Math.Sinh(held) - (Math.Exp(point.Y) * standard(point.Z)),
            held => peak.Origin + (peak.Unit * Math.Sinh(held)));
    }

    public Triple Gradient(LikelihoodPeak peak) => Differences.Expand(Of, peak.Point).Gradient;

    /// <summary>The estimate less and plus a multiple of its standard error in the data's unit.</summary>
    public (double Low, double High) DeltaInterval(LikelihoodPeak peak, double criticalValue)
    {
        var held = Of(peak.Point);
        var reach = criticalValue * peak.StandardError(
            Gradient(peak)) * (ToUnits(held + 1e-4) - ToUnits(held - 1e-4)) / 2e-4;
        return (ToUnits(held) - reach, ToUnits(held) + reach);
    }

    private static Quantity Parameter(Triple axis, Func<double, double> toUnits) =>
        new(axis.Dot, axis, (_, held) => held, toUnits);
}
