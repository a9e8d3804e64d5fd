namespace EvtCluster.Extremes.Numerics;

/// <summary>Derivatives by central differences, for cheap smooth functions of parameters of order 1.</summary>
internal static class Differences
{
    private const double Step = 2e-5;

    public static Expansion Expand(Func<Triple, double> function, Triple point)
    {
        var value = function(point);
        (double Slope, double Curvature) Along(double x, double y, double z)
        {
            var step = Step * new Triple(x, y, z);
            var (ahead, behind) = (function(point + step), function(point - step));
            return ((ahead - behind) / (2 * Step), (ahead - value + (behind - value)) / (Step * Step));
        }

        var (x, y, z) = (Along(1, 0, 0), Along(0, 1, 0), Along(0, 0, 1));
        return new Expansion(value, new Triple(x.Slope, y.Slope, z.Slope), new SymmetricMatrix(
            x.Curvature, (Along(1, 1, 0).Curvature - x.Curvature - y.Curvature) / 2,
            (Along(1, 0, 1).Curvature - x.Curvature - z.Curvature) / 2,
            y.Curvature, (Along(0, 1, 1).Curvature - y.Curvature - z.Curvature) / 2, z.Curvature));
    }
}
