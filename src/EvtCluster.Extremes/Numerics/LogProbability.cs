namespace EvtCluster.Extremes.Numerics;

/// <summary>Arithmetic on logarithms, for probabilities that would underflow or round to 1.</summary>
internal static class LogProbability
{
    /// <summary>ln(1 - e^x) for x ≤ 0.</summary>
    public static double Complement(double x) => x > -0.7 ? Math.Log(-Precise.Expm1(x)) : Precise.Log1p(-Math.Exp(x));

    /// <summary>ln(e^a + e^b).</summary>
    public static double Sum(double a, double b)
    {
        var larger = Math.Max(a, b);
        return double.IsInfinity(larger) ? larger : larger + Precise.Log1p(Math.Exp(-Math.Abs(a - b)));
    }
}
