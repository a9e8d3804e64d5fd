using MathNet.Numerics.Integration;
using MathNet.Numerics.RootFinding;

namespace EvtCluster.Extremes.Dependence.Events;

/// <summary>
/// Kuiper's Theorems 4.3 and 4.4: the most mass that a budget δ can bring into a set, where F(t) is the mass within
/// distance t of it. With t = 1/λ the dual is (δ + ∫₀ᵗ F)/t. It is least where δ = t·F(t) - ∫₀ᵗ F, the cost of moving
/// everything within t.
/// </summary>
internal sealed class TransportDual
{
    private const double LogStep = 0.5;
    private const int MostSteps = 150;
    private const double Tolerance = 1e-6;

    private readonly Func<double, double> massWithin;
    private readonly double delta;
    private readonly List<(double Reach, double Integral)> known = [(0, 0)];

    private TransportDual(Func<double, double> massWithin, double delta) =>
        (this.massWithin, this.delta) = (massWithin, delta);

    /// <param name="scale">
    /// A typical distance. The search starts well below it, since integrating past the answer is wasted.
    /// </param>
    public static double Worst(Func<double, double> massWithin, double delta, double scale) =>
        delta == 0 ? massWithin(0) : new TransportDual(massWithin, delta).Solve(Math.Log(scale / 64));

    private double Solve(double start)
    {
        var over = Overspend(start) > 0;
        var step = over ? -LogStep : LogStep;
        var (near, far) = (start, start + step);
        for (var steps = 0; Overspend(far) > 0 == over; steps++, near = far, far += step)
        {
            if (steps == MostSteps)
            {
                // The budget moves next to nothing, or all that can ever be moved.
                return massWithin(Math.Exp(far));
            }
        }

        // The dual, not F(t): it is flat at its least, and stays right where F jumps and only part of the jump can be
        // paid for.
        var reach = Math.Exp(Brent.FindRoot(Overspend, Math.Min(near, far), Math.Max(near, far), 1e-9, 200) - 1e-8);
        return (delta + Integral(reach)) / reach;
    }

    // Of the same sign as the cost less the budget, but between -1 and 1.
    private double Overspend(double logReach)
    {
        var reach = Math.Exp(logReach);
        var mass = massWithin(reach);
        if (mass >= JointProbability.EndlessCount)
        {
            return 1;
        }

        // Rounding would pass for a cost where the mass has stopped growing and the reach is huge.
        var cost = Math.Max(0, (reach * mass * (1 - 1e-14)) - Integral(reach));
        return (cost - delta) / (cost + delta);
    }

    private double Integral(double reach)
    {
        var from = known.Where(point => point.Reach <= reach).MaxBy(point => point.Reach);
        if (from.Reach == reach)
        {
            return from.Integral;
        }

        // The tolerance is a share of the whole integral, so a short piece needs few digits of its own.
        var tolerance = from.Integral == 0
            ? Tolerance
            : Tolerance * Math.Max(1, from.Integral / ((reach - from.Reach) * massWithin(reach)));
        known.Add(
            (reach, from.Integral
                + GaussKronrodRule.Integrate(massWithin, from.Reach, reach, out _, out _, tolerance, 18)));
        return known[^1].Integral;
    }
}
