using System.Numerics.Tensors;

namespace EvtCluster.Extremes.Volatility;

/// <summary>A sample's mean, and its root mean square about that mean.</summary>
internal readonly record struct Moments(double Mean, double Deviation)
{
    public static Moments Of(ReadOnlySpan<double> values)
    {
        var mean = TensorPrimitives.Sum(values) / values.Length;
        return new Moments(mean, Math.Sqrt(TensorPrimitives.SumOfSquares<double>(Less(values, mean)) / values.Length));
    }

    /// <summary>Each value less the sample's mean.</summary>
    public static double[] Centred(ReadOnlySpan<double> values) =>
        Less(values, TensorPrimitives.Sum(values) / values.Length);

    /// <summary>The correlation of centred values with themselves so many rows later; 0 if they are constant.</summary>
    public static double Autocorrelation(ReadOnlySpan<double> centred, int lag)
    {
        var squares = TensorPrimitives.SumOfSquares(centred);
        return lag < centred.Length && squares > 0
            ? TensorPrimitives.Dot(centred[lag..], centred[..^lag]) / squares
            : 0;
    }

    private static double[] Less(ReadOnlySpan<double> values, double mean)
    {
        var centred = new double[values.Length];
        TensorPrimitives.Subtract(values, mean, centred);
        return centred;
    }
}
