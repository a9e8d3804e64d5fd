namespace EvtCluster.Extremes.Numerics;

/// <summary>
/// Functions that keep their digits near zero. .NET's own LogP1 and ExpM1 add and subtract 1, and so do not.
/// </summary>
internal static class Precise
{
    public static double Log1p(double x)
    {
        var sum = 1 + x;
        // The quotient cancels the rounding error of the sum.
        return sum == 1 || double.IsPositiveInfinity(sum) ? x : Math.Log(sum) * (x / (sum - 1));
    }

    public static double Expm1(double x)
    {
        var power = Math.Exp(x);
        if (Math.Abs(x) > 0.5)
        {
            return power - 1;
        }

        return power == 1 ? x : (power - 1) * (x / Math.Log(power));
    }

    /// <summary>(e^(shape·x) - 1) / shape, which is x at shape 0.</summary>
    public static double ScaledExpm1(double shape, double x) => Math.Abs(shape) < 1e-200 ? x : Expm1(shape * x) / shape;

    /// <summary>ln(1 + shape·x) / shape, which is x at shape 0.</summary>
    public static double ScaledLog1p(double shape, double x) => Math.Abs(shape) < 1e-200 ? x : Log1p(shape * x) / shape;
}
