using System.Runtime.CompilerServices;
using EvtCluster.Extremes.Adversaries.Simulation;
using EvtCluster.Extremes.Margins;
using EvtCluster.Extremes.Numerics;
using MathNet.Numerics.Integration;

namespace EvtCluster.Extremes.Adversaries.Ceilings;

/// <summary>
/// Bounds the ES of W = X̃ - θX for one standard GEV margin whose column gains the mass β. W is most spread out when
/// all of β goes to a new atom, since X̃ and X are then least concordant. For any z the ES is at most z + E(W - z)⁺/p,
/// which is concave in β and so lies below its tangents. A tangent is convex in the cost of β, and so lies below its
/// chord.
/// </summary>
/// <param name="blend">The weight θ, between 0 and 1.</param>
internal sealed class BlendedMargin(Level level, double blend)
{
    /// <summary>Below it the bound on the lower tail in <see cref="Corners"/> fails.</summary>
    public const double LeastShape = -1;

    private const double LargestMass = 256;

    // The Gumbel law has no mass below this that a double would notice. Integrals run in panels from there.
    private const double LeastVariate = -3.7, PanelWidth = 3.7;

    // Raises each integral by far more than the quadrature's error.
    private const double Safety = 1.001;

    private static readonly GaussLegendreRule Rule = new(0, 1, 8);
    private static readonly double[] Nodes = Rule.Abscissas, NodeWeights = Rule.Weights;

    // Each span of masses starts its search for z where the last shape's ended, so shapes are best given in order.
    private readonly Dictionary<int, double> lastVariates = [];

    /// <summary>
    /// Points (cost, rise in ES), in order of cost. The rise lies below the lines that join them from the origin on.
    /// Beyond the last it grows no faster than the margin's own ES does.
    /// </summary>
    public List<(double Cost, double Gain)> Corners(double shape)
    {
        var (price, rate) = (TransportCost.Price(new Gev(0, 1, shape)), Gev.Rate(level));
        var ownShortfall = Gev.StandardShortfall(shape, rate);
        List<(double Cost, double Gain)> corners = [];
        double low = 0, high = level.Tail / 4, variate = -Math.Log(rate), lowGain = 0;
        for (var span = 0; low < LargestMass; span++, low = high, high *= 2)
        {
            // The first tangent is at no mass, where z is the margin's own VaR and the bound is exact.
            var middle = Math.Sqrt(low * high);
            var at = span == 0
                ? Measure(shape, 0, variate)
                : NearValueAtRisk(shape, middle, lastVariates.GetValueOrDefault(span, variate));
            lastVariates[span] = variate = at.Variate;
            double Gain(double mass) =>
                at.Threshold + ((at.Excess + (at.Slope * (mass - middle))) / level.Tail) - ((1 - blend) * ownShortfall);

            corners.AddRange(
                span == 0 ? [] : [(price * TransportCost.Growth(shape, low), Math.Max(lowGain, Gain(low)))]);
            lowGain = Gain(high);
        }

        // From here on, ES(W) ≤ ES(X̃) + θ·ES(-X). Jensen's inequality bounds the last, as -X is concave in 1/M.
        var lowerTail = -Precise.ScaledExpm1(shape, -Math.Log(1 - Math.Log(level.Tail)));
        var moved = new Gev(0, 1, shape).OverBlocks(1 + low).ExpectedShortfall(level);
        var farGain = moved + (blend * lowerTail) - ((1 - blend) * ownShortfall);
        corners.Add((price * TransportCost.Growth(shape, low), Math.Max(lowGain, farGain)));
        return corners;
    }

    // Any z gives a bound, and the VaR of W the lowest, so a few of Newton's steps are enough.
    private Measures NearValueAtRisk(double shape, double mass, double variate)
    {
        var (least, most) = (Precise.Log1p(mass) - 2, 40 - Math.Log(level.Tail));
        for (var step = 0; ; step++)
        {
            var at = Measure(shape, mass, Math.Clamp(variate, least, most));
            var error = Math.Log(at.Chance / level.Tail);
            if (!(Math.Abs(error) > 0.1) || step == 5)
            {
                return at;
            }

            var move = error * Math.Min(1, 1 - shape) * at.Excess / at.Chance;
            variate = at.Variate + Math.Clamp(move / ((1 - blend) * Math.Exp(shape * at.Variate)), -3, 3);
        }
    }

    // With g(t) = (e^(ξt) - 1)/ξ, the threshold is z = (1 - θ)·g(variate). Where ln M = t lies below the variate, W
    // passes z only if the new atom takes X̃ above z + θ·g(t).
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Measures Measure(double shape, double mass, double variate)
    {
        var (ownRate, sum) = (Math.Exp(-variate), 1 + mass);
        var (movedRate, movedScale) = (sum * ownRate, Math.Pow(sum, shape));
        var movedExcess = FarTail.MeanExcessAt(shape, movedRate);
        var lowerGamma = (shape * movedExcess) - (Math.Pow(movedRate, -shape) * Precise.Expm1(-movedRate));
        var excess = (movedScale * movedExcess) - (blend * FarTail.MeanExcessAt(shape, ownRate));
        var (slope, chance) = (movedScale / sum * lowerGamma, -Precise.Expm1(-ownRate));

        var panels = (int)Math.Ceiling((variate - LeastVariate) / PanelWidth);
        var width = (variate - LeastVariate) / panels;
        for (var node = 0; node < panels * Nodes.Length; node++)
        {
            var t = LeastVariate + (width * ((node / Nodes.Length) + Nodes[node % Nodes.Length]));
            var rate = Math.Exp(-t);
            var weight = width * NodeWeights[node % Nodes.Length] * Math.Exp(-rate);

            // e^-u, where g(u) = z + θ·g(t), written so that nothing cancels near a bounded law's end.
            var needed = t + Precise.ScaledLog1p(shape, (1 - blend) * Precise.ScaledExpm1(shape, variate - t));
            var neededRate = Math.Exp(-needed);
            var passes = -Precise.Expm1(-mass * neededRate);
            var stretch = Safety * blend * weight * Math.Exp(shape * t);
            excess += stretch * passes;
            slope += stretch * neededRate * (1 - passes);
            chance += weight * rate * passes;
        }

        return new Measures(variate, (1 - blend) * Precise.ScaledExpm1(shape, variate), excess, slope, chance);
    }

    /// <param name="Excess">E(W - z)⁺.</param>
    /// <param name="Slope">Its derivative in the mass.</param>
    /// <param name="Chance">P(W > z).</param>
    private readonly record struct Measures(
        double Variate, double Threshold, double Excess, double Slope, double Chance);
}
