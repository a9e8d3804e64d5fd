using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace EvtCluster.Extremes.Margins.Fitting;

/// <summary>The second derivative of ln(1 + u)/u near 0: the sum of (-u)^n (n + 1)(n + 2)/(n + 3).</summary>
internal static class LogSeries
{
    public const double Radius = 0.01;

    public static double Curvature(double u) =>
        (2.0 / 3) - (u * (1.5 - (u * (2.4 - (u * ((10.0 / 3) - (u * ((30.0 / 7) - (u * 5.25)))))))));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<double> Curvature(Vector256<double> u)
    {
        var sum = Vector256.Create(30.0 / 7) - (u * 5.25);
        sum = Vector256.Create(10.0 / 3) - (u * sum);
        sum = Vector256.Create(2.4) - (u * sum);
        sum = Vector256.Create(1.5) - (u * sum);
        return Vector256.Create(2.0 / 3) - (u * sum);
    }
}
