using System.Runtime.CompilerServices;

namespace EvtCluster.Extremes.Adversaries.Simulation;

/// <summary>The mean of y, corrected by its regression on two controls a and b whose true means are 0.</summary>
internal struct ControlledMean
{
    private double count, y, a, b, yy, ya, yb, aa, ab, bb;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double value, double first = 0, double second = 0)
    {
        (count, y, a, b) = (count + 1, y + value, a + first, b + second);
        (yy, ya, yb) = (yy + (value * value), ya + (value * first), yb + (value * second));
        (aa, ab, bb) = (aa + (first * first), ab + (first * second), bb + (second * second));
    }

    public readonly (double Mean, double StandardError) Result()
    {
        // One control at a time, so that a constant one simply drops out.
        var (varianceA, covarianceYA, covarianceAB) =
            (Covariance(aa, a, a), Covariance(ya, y, a), Covariance(ab, a, b));
        var (yOnA, bOnA) = (Slope(covarianceYA, varianceA), Slope(covarianceAB, varianceA));
        var covarianceYB = Covariance(yb, y, b) - (yOnA * covarianceAB);
        var yOnB = Slope(covarianceYB, Covariance(bb, b, b) - (bOnA * covarianceAB));
        var residual = Covariance(yy, y, y) - (yOnA * covarianceYA) - (yOnB * covarianceYB);
        return ((y - (yOnA * a) - (yOnB * (b - (bOnA * a)))) / count, Math.Sqrt(Math.Max(residual, 0) / count));
    }

    private static double Slope(double covariance, double variance) => variance > 0 ? covariance / variance : 0;

    private readonly double Covariance(double products, double left, double right) =>
        (products - (left * right / count)) / count;
}
