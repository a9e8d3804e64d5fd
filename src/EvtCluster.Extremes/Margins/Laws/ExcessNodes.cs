using System.Runtime.InteropServices;
using EvtCluster.Extremes.Numerics;

namespace EvtCluster.Extremes.Margins.Laws;

/// <summary>
/// The positive part of a loss as weighted points, in logarithms because a heavy tail's far points overflow. The weight
/// that is missing from 1 lies at zero.
/// </summary>
/// <param name="depth">How far a fitted tail is followed: down to e^-depth of its mass.</param>
internal sealed class ExcessNodes(double depth)
{
    private const double Spacing = 1.0 / 16;

    private readonly List<double> logWeights = [], logExcesses = [];

    public ReadOnlySpan<double> LogWeights => CollectionsMarshal.AsSpan(logWeights);

    public ReadOnlySpan<double> LogExcesses => CollectionsMarshal.AsSpan(logExcesses);

    /// <summary>ln((e^(shape·t) - 1)/shape) for t ≥ 0, without overflow.</summary>
    public static double LogGrowth(double shape, double t) =>
        shape * t > 40 ? (shape * t) - Math.Log(shape) : Math.Log(Precise.ScaledExpm1(shape, t));

    public void Clear()
    {
        logWeights.Clear();
        logExcesses.Clear();
    }

    public void Add(double logWeight, double logExcess)
    {
        logWeights.Add(logWeight);
        logExcesses.Add(logExcess);
    }

    /// <summary>
    /// Adds a continuous tail of mass e^logMass, given the log excess at the point beyond which e^-t of it lies.
    /// </summary>
    public void AddTail(double logMass, Func<double, double> logExcessAt)
    {
        // The double-exponential rule t = exp(s - e^-s). Library rules return a sum; here the same nodes serve many
        // integrands.
        for (double s = -3.5, t = 0; t < depth; s += Spacing)
        {
            var decay = Math.Exp(-s);
            t = Math.Exp(s - decay);
            Add(logMass - t + Math.Log(Spacing * t * (1 + decay)), logExcessAt(t));
        }
    }
}
