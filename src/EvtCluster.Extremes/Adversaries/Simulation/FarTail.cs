using EvtCluster.Extremes.Margins;
using EvtCluster.Extremes.Numerics;

namespace EvtCluster.Extremes.Adversaries.Simulation;

/// <summary>
/// Where a position's far tail starts, and what lies beyond on average, for the standard GEV law. That part of an ES
/// is known and is not simulated, so the variance of the rest is finite for every shape below 1.
/// </summary>
internal readonly record struct FarTail(float Cap, double MeanExcess)
{
    // The cap's tail probability, as a fraction of the level's.
    private const double Rarity = 1e-3;

    public static FarTail Of(double shape, Level level) => new(
        (float)Precise.ScaledExpm1(shape, -Math.Log(Rarity * level.Tail)), MeanExcessAt(shape, Rarity * level.Tail));

    /// <summary>E(X - x)⁺ for the standard GEV law, at the x where -ln P(X ≤ x) is the rate.</summary>
    public static double MeanExcessAt(double shape, double rate) =>
        -Precise.Expm1(-rate) * (Gev.StandardShortfall(shape, rate) - Precise.ScaledExpm1(shape, -Math.Log(rate)));
}
